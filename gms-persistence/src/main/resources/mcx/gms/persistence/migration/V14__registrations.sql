-- A client's public identities beside the one to which requests go. Every SIP request reads the index, so it keeps no backlog.
alter table binding add column associated text[] collate "C" not null default '{}';
create index on binding using gin (associated) with (fastupdate = off);

-- One device's registration at the SIP core, whether or not a user is logged on there.
create table registration (
    public_identity text collate "C" not null,
    instance        text collate "C" not null,
    contact_uri     text collate "C" not null,
    identities      text[] collate "C" not null,
    feature_tags    text not null,
    expires_at      timestamptz not null,
    registrar       text not null
);
create index on registration using gin (identities) with (fastupdate = off);
create index on registration (expires_at);

insert into registration
select distinct on (public_identity, contact)
    public_identity,
    case when contact ~* '^sips?:' then '' else contact end,
    case when contact ~* '^sips?:' then contact else '' end,
    array[public_identity], 'NONE', registered_until, route
from binding where registered_until is not null
order by public_identity, contact, registered_until desc;
