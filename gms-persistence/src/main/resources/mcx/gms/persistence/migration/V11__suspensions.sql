-- Users who get no service. It is no column of user_profile, so that deleting or replacing a profile does not lift it.
create table suspension (
    mcptt_id text collate "C" primary key,
    since    timestamptz not null,
    actor    text not null
);
