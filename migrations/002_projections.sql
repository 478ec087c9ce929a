-- Projections: all of this is derived from the events. "archive rebuild" runs the newest *_projections.sql again, so each such file is complete in itself.

drop table if exists archive.entries, archive.datasets, archive.releases, archive.statements;

-- subject is the dataset or the experiment that the entry belongs to; hash is its RFC 6962 leaf hash.
create table archive.entries (
    position    bigint           primary key,
    kind        smallint         not null,
    recorded_at timestamptz      not null,
    hash        bytea            not null,
    subject     text collate "C" not null,
    record_id   text collate "C"
);
create index entries_by_subject on archive.entries (subject, position);
create index entries_by_record on archive.entries (record_id) where record_id is not null;
-- Everything but forecasts and analyses: few rows, however many forecasts there are.
create index entries_by_kind on archive.entries (kind, position) where record_id is null;

create table archive.datasets (
    position bigint           not null,
    name     text collate "C" primary key,
    zone     text             not null
);

-- series_from is the first byte, counting from 1, of the list of series in the entry. The list comes last, after any source file that was kept.
create table archive.releases (
    position     bigint           not null,
    dataset      text collate "C" not null,
    number       integer          not null,
    published    timestamptz      not null,
    basis        smallint         not null,
    coverage     smallint         not null,
    retracted_at bigint,
    series_from  integer          not null,
    primary key (dataset, number)
);

-- One row for each series in each release; packed is as the event has it.
create table archive.statements (
    position bigint           not null,
    release  integer          not null,
    dataset  text collate "C" not null,
    series   text collate "C" not null,
    packed   bytea            not null,
    primary key (dataset, series, release)
);
alter table archive.statements alter column packed set storage external, set (toast_tuple_target = 8160);
