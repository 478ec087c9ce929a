-- The ledger, in the tables and functions that Marten 9 expects of an event store with string stream ids and rich appends.

create table archive.mt_streams (
    id                varchar     not null constraint pkey_mt_streams_id primary key,
    type              varchar,
    version           bigint,
    timestamp         timestamptz not null default now(),
    created           timestamptz not null default now(),
    tenant_id         varchar     default '*DEFAULT*',
    compacted_version bigint      not null default 0,
    is_archived       bool        default false
);

-- version is the ledger position, and bdata the entry's canonical bytes. seq_id may have gaps and means nothing to us.
create table archive.mt_events (
    seq_id         bigint       not null constraint pkey_mt_events_seq_id primary key,
    id             uuid         not null,
    stream_id      varchar      constraint fkey_mt_events_stream_id references archive.mt_streams (id) on delete cascade,
    version        bigint       not null,
    data           jsonb        not null,
    bdata          bytea,
    type           varchar(500) not null,
    timestamp      timestamptz  not null default now(),
    tenant_id      varchar      default '*DEFAULT*',
    mt_dotnet_type varchar,
    is_archived    bool         default false
);
create unique index pk_mt_events_stream_and_version on archive.mt_events (stream_id, version);
create sequence archive.mt_events_sequence owned by archive.mt_events.seq_id;

-- Doubles barely compress, and trying costs more than the write itself.
alter table archive.mt_events alter column bdata set storage external;

create function archive.refuse_change() returns trigger language plpgsql as $$
begin
    raise exception 'The ledger only grows: % on % is refused.', tg_op, tg_table_name
        using hint = 'Retract a mistaken release with "archive retract".', errcode = 'restrict_violation';
end $$;

create trigger ledger_only_grows before update or delete or truncate on archive.mt_events
    for each statement execute function archive.refuse_change();

-- How far the relay has read.
create table archive.mt_event_progression (
    name                      varchar not null constraint pk_mt_event_progression primary key,
    last_seq_id               bigint,
    last_updated              timestamptz default transaction_timestamp(),
    mode                      varchar default 'none',
    rebuild_threshold         integer default 0,
    assigned_node             integer default 0,
    heartbeat                 timestamptz,
    agent_status              varchar(20),
    pause_reason              text,
    running_on_node           integer,
    warning_behind_threshold  bigint,
    critical_behind_threshold bigint,
    failure_category          varchar(50),
    failure_event_sequence    bigint,
    failure_event_type        varchar(500),
    failure_event_tenant_id   varchar(500)
);

create table archive.mt_event_projection_floors (
    name         varchar not null,
    tenant_id    varchar not null,
    floor        bigint  not null,
    last_updated timestamptz default transaction_timestamp(),
    constraint pkey_mt_event_projection_floors_name_tenant_id primary key (name, tenant_id)
);

create table archive.mt_high_water_skips (
    ending_sequence   bigint not null constraint pkey_mt_high_water_skips_ending_sequence primary key,
    starting_sequence bigint not null,
    timestamp         timestamptz default transaction_timestamp()
);

create table archive.mt_doc_deadletterevent (
    id               uuid  not null constraint pkey_mt_doc_deadletterevent_id primary key,
    data             jsonb not null,
    mt_last_modified timestamptz default transaction_timestamp(),
    mt_version       uuid  not null default gen_random_uuid(),
    mt_dotnet_type   varchar
);

create function archive.mt_mark_event_progression(varchar, bigint) returns void language sql as $$
    insert into archive.mt_event_progression (name, last_seq_id) values ($1, $2)
    on conflict (name) do update set last_seq_id = excluded.last_seq_id, last_updated = transaction_timestamp();
$$;

-- Moves a mark from $3 to $2, past sequence numbers that a rollback burnt, unless someone has moved it already. Returns where it stands.
create function archive.mt_mark_progression_with_skip(varchar, bigint, bigint) returns bigint language sql as $$
    with moved as (
        insert into archive.mt_event_progression as mark (name, last_seq_id) values ($1, $2)
        on conflict (name) do update set last_seq_id = excluded.last_seq_id, last_updated = transaction_timestamp()
            where coalesce(mark.last_seq_id, $3) = $3
        returning last_seq_id
    )
    insert into archive.mt_high_water_skips (ending_sequence, starting_sequence)
    select $2, $3 from moved where $2 > $3 on conflict do nothing;

    select last_seq_id from archive.mt_event_progression where name = $1;
$$;
