-- Jobs that kept failing and wait for "archive retry". Not part of the ledger: losing a row only has the job tried again.
create table archive.parked_jobs (
    experiment text collate "C" not null,
    origin     timestamptz      not null,
    reason     text             not null,
    parked_at  timestamptz      not null default now(),
    primary key (experiment, origin)
);

-- Names this database's queues, so that several archives can share a broker.
create table archive.identity as select substr(md5(gen_random_uuid()::text), 1, 12) as id;
