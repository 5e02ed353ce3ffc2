-- Users who get no service. It is no column of user_profile, so that deleting or replacing a profile does not lift it.
create table suspension (
    mcptt_id text collate "C" primary key,
    since    timestamptz not null,
    actor    text not null,
    complete boolean not null default false -- whether the user is logged off, and the groups are rekeyed
);
create index on suspension (mcptt_id) where not complete;

-- The groups that a suspension has rekeyed.
create table suspension_rekey (
    mcptt_id text collate "C" not null references suspension on delete cascade,
    group_id text collate "C" not null,
    last_key bigint not null, -- a key with a higher ID was made after it
    primary key (mcptt_id, group_id)
);

-- Whether the recipient has acknowledged a NOTIFY that carried the payload.
alter table key_payload add column delivered boolean not null default false;
create index on key_payload (recipient);

-- One row, which changes with each suspension, each resumption and each profile that goes. Nodes keep copies by it.
create table admission (
    version uuid primary key
);
insert into admission values (gen_random_uuid());

create function change_admission() returns trigger language plpgsql security definer set search_path from current as $$
begin
    if current_setting('gms.admission_changed', true) is distinct from 'on' then
        perform set_config('gms.admission_changed', 'on', true);
        update admission set version = gen_random_uuid();
    end if;
    return null;
end $$;

-- These are deferred to the commit, so that a long transaction does not hold the row against an urgent one.
create constraint trigger change_admission after insert or delete or update of mcptt_id on suspension
    deferrable initially deferred for each row execute function change_admission();
create constraint trigger change_admission after delete or update of mcptt_id on user_profile
    deferrable initially deferred for each row execute function change_admission();
create trigger empty_admission after truncate on suspension execute function change_admission();
create trigger empty_admission after truncate on user_profile execute function change_admission();
