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
    agency   text collate "C" not null references agency on delete cascade,
    until    timestamptz,
    ended    boolean not null default false, -- kept, so that an old version does not bring the guests back
    primary key (group_id, agency)
);
create index on share (agency);

-- The agency to which the actor was confined.
alter table audit add column agency text collate "C";

alter table user_profile add column name text not null default '',
    add column label text not null default ''; -- the name in small letters, which not every database can make
create index on user_profile using gin (implicit_affiliations);

-- The ID of a group that is gone. It stays its owner's while a copy is kept, or a radio points at it.
create table former_group (
    group_id text collate "C" primary key,
    xui      text collate "C" not null,
    check_at timestamptz not null
);
create index on former_group (check_at);
insert into former_group select group_id, xui, at from deleted_group;
