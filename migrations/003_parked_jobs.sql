-- Jobs that kept failing and wait for "archive retry". Not part of the ledger: losing a row only has the job tried again.
create table archive.parked_jobs (
    experiment text collate "C" not null,
    origin     timestamptz      not null,
    reason     text             not null,
    parked_at  timestamptz      not null default now(),
    primary key (experiment, origin)
);
