-- An ID belongs to the agency that has a pattern for it, or else to the default agency, which has no patterns.
create table agency (
    name      text collate "C" primary key,
    group_ids text[] not null,
    user_ids  text[] not null
);
insert into agency values ('default', '{}', '{}');

-- Mutual aid: a group that its agency shares with another.
create table share (
    group_id text collate "C" not null,
    agency   text collate "C" not null references agency,
    until    timestamptz,
    primary key (group_id, agency)
);
create index on share (agency);

-- The agency to which the actor was confined.
alter table audit add column agency text collate "C";

alter table user_profile add column name text not null default '';
