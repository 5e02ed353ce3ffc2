-- The operators whom all nodes share.
create table operator (
    name            text collate "C" primary key,
    role            text not null check (role in ('VIEWER', 'DISPATCHER', 'ADMIN')),
    agency          text collate "C" references agency, -- null for a server-wide operator
    password_digest text not null,
    stamp           text not null -- new with each change, which ends the sessions that hold the old one
);
create index on operator (agency);
