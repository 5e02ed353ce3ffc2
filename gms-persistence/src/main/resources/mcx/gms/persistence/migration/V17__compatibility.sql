-- Which documents the user's client can read.
alter table user_profile add column compatibility text not null default 'standard'
    check (compatibility in ('standard', 'mcop'));
create index on user_profile (mcptt_id) where compatibility = 'mcop';

-- One row, which changes whenever a user's compatibility profile does. Nodes keep copies by it.
create table compatibility (
    version uuid primary key
);
insert into compatibility values (gen_random_uuid());

create function change_compatibility() returns trigger language plpgsql security definer set search_path from current as $$
begin
    if current_setting('gms.compatibility_changed', true) is distinct from 'on' then
        perform set_config('gms.compatibility_changed', 'on', true);
        -- A transaction may change both versions, so all take the two rows in this order.
        perform from admission for update;
        update compatibility set version = gen_random_uuid();
    end if;
    return null;
end $$;

-- These are deferred to the commit, so that a long import does not hold the rows.
create constraint trigger gain_compatibility after insert on user_profile deferrable initially deferred
    for each row when (new.compatibility <> 'standard') execute function change_compatibility();
create constraint trigger lose_compatibility after delete on user_profile deferrable initially deferred
    for each row when (old.compatibility <> 'standard') execute function change_compatibility();
create constraint trigger change_compatibility after update on user_profile deferrable initially deferred
    for each row when (old.compatibility <> new.compatibility or old.mcptt_id <> new.mcptt_id)
    execute function change_compatibility();
create trigger empty_compatibility after truncate on user_profile execute function change_compatibility();
