-- The seal says that only Archive has written the projections since they were last compared with the events.
-- "archive rebuild" runs the newest *_projection_seal.sql again, after the projections' own script.

-- One row while the seal holds. Each sealing draws a new generation, which tells caches to load again.
create table if not exists archive.projection_seal (
    generation bigint not null
);
delete from archive.projection_seal;

create or replace function archive.break_projection_seal() returns trigger language plpgsql as $$
begin
    delete from archive.projection_seal;
    return null;
end $$;

do $$
declare
    projection text;
begin
    foreach projection in array array['entries', 'datasets', 'releases', 'statements'] loop
        continue when to_regclass(format('archive.%I', projection)) is null;
        execute format($trigger$
            create or replace trigger breaks_seal before insert or update or delete or truncate on archive.%I
            for each statement when (current_setting('archive.projecting', true) is distinct from 'on')
            execute function archive.break_projection_seal()
        $trigger$, projection);
        execute format('alter table archive.%I enable always trigger breaks_seal', projection);
    end loop;
end $$;

-- Where the events end, where the projections end, and the seal. A function keeps its plan from call to call.
-- A projection that was dropped and made again has lost its trigger, so the seal then counts as broken.
create or replace function archive.ledger_state(
    out last_event bigint, out last_projected bigint, out last_projected_hash bytea, out seal bigint)
language plpgsql stable as $$
begin
    select coalesce(max(version), 0) into last_event from archive.mt_events where stream_id = 'ledger';
    select position, hash into last_projected, last_projected_hash from archive.entries order by position desc limit 1;
    select generation into seal from archive.projection_seal
    where 4 = (select count(*) from pg_trigger where tgname = 'breaks_seal' and tgenabled = 'A');
end $$;
