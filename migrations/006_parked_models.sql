-- A job is parked for one model or analysis, so that the others at its origin go on. An empty name parks the whole origin.
alter table archive.parked_jobs add column if not exists model text collate "C" not null default '';
alter table archive.parked_jobs drop constraint parked_jobs_pkey, add primary key (experiment, origin, model);
