-- The start of the current version's display name, as user profiles show it.
alter table document add column title text not null default '';

-- The constituents that the current version lists. A row of the table constituent may be for a partner's group of the same ID.
alter table document add column constituents text[] not null default '{}';

-- Those whom a group's rules let read it by name.
create table group_reader (
    document_id bigint not null references document on delete cascade,
    reader      text collate "C" not null,
    primary key (document_id, reader)
);
create index on group_reader (reader);
create index on partner_member (member);

insert into errand (kind, subject, due_at) select 'listing', '0', 'epoch' where exists(select from document);

-- The groups whose readers' configuration has changed. The readers are looked up when the watchers are made due.
alter table change add column readers_of text[];

-- The digest of the settings that the configuration documents show, as the last node to start had them.
create table configuration_settings (
    digest     text not null,
    changed_at timestamptz not null
);
insert into configuration_settings values ('', 'epoch');

-- Nodes keep a user's configuration for as long as the stamps in the user's bucket and in bucket -1 stay the same.
create table configuration_stamp (
    bucket integer not null,
    stamp  text collate "C" not null,
    primary key (bucket, stamp)
);

create function configuration_bucket(mcptt_id text) returns integer language sql immutable
return hashtext(mcptt_id) & 4095;

-- Each transaction leaves a stamp of its own, and removes the older ones that nobody else is removing. So no writer waits.
create function stamp_configuration(buckets integer[]) returns void language plpgsql set search_path from current as $$
declare
    own text := pg_backend_pid() || ' ' || extract(epoch from transaction_timestamp());
begin
    delete from configuration_stamp where ctid = any(array(
        select ctid from configuration_stamp where bucket = any(buckets) and stamp <> own for update skip locked));
    insert into configuration_stamp select distinct unnest(buckets), own on conflict do nothing;
end $$;

create function change_configuration(users text[]) returns void language plpgsql set search_path from current as $$
begin
    perform stamp_configuration(array(select distinct configuration_bucket(id) from unnest(users) id));
    insert into change (topics)
    select array_agg('configuration of ' || id) from unnest(users) with ordinality as given(id, place) group by place / 1000;
end $$;

-- These tables may be written in SQL too. The trigger's argument is the column with the user's ID.
create function configuration_rows_changed() returns trigger language plpgsql security definer set search_path from current as $$
declare
    users text[] := '{}';
begin
    if tg_op <> 'DELETE' then
        users := array(select to_jsonb(added) ->> tg_argv[0] from added);
    end if;
    if tg_op <> 'INSERT' then
        users := array(select unnest(users) union select to_jsonb(removed) ->> tg_argv[0] from removed);
    end if;
    if users <> '{}' then
        perform change_configuration(users);
    end if;
    return null;
end $$;

create function all_configuration_changed() returns trigger language plpgsql security definer set search_path from current as $$
begin
    perform stamp_configuration('{-1}');
    insert into change (topics) values ('{configuration}');
    return null;
end $$;

create trigger configuration_added after insert on user_profile referencing new table as added
    execute function configuration_rows_changed('mcptt_id');
create trigger configuration_updated after update on user_profile referencing old table as removed new table as added
    execute function configuration_rows_changed('mcptt_id');
create trigger configuration_removed after delete on user_profile referencing old table as removed
    execute function configuration_rows_changed('mcptt_id');
create trigger configuration_emptied after truncate on user_profile execute function all_configuration_changed();

create trigger configuration_added after insert on suspension referencing new table as added
    execute function configuration_rows_changed('mcptt_id');
create trigger configuration_removed after delete on suspension referencing old table as removed
    execute function configuration_rows_changed('mcptt_id');

create trigger configuration_added after insert on partner_member referencing new table as added
    execute function configuration_rows_changed('member');
create trigger configuration_removed after delete on partner_member referencing old table as removed
    execute function configuration_rows_changed('member');

create trigger configuration_changed after insert or update or delete on agency execute function all_configuration_changed();
