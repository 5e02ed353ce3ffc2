-- A user's password for the trial login. It is no column of user_profile, since having a profile may admit a user.
create table user_password (
    mcptt_id text collate "C" primary key,
    digest   text not null,
    since    timestamptz not null
);

-- One sign-in. It has the digest of a code at first, and from then on that of a refresh token.
create table login_grant (
    id            bigint generated always as identity primary key,
    mcptt_id      text collate "C" not null references user_password on delete cascade,
    issuer        text not null,
    client_id     text not null,
    redirect_uri  text not null,
    challenge     text not null,
    scope         text not null,
    nonce         text,
    signed_in     timestamptz not null,
    expires       timestamptz not null,
    code          text collate "C" unique,
    refresh_token text collate "C" unique,
    last_used     text collate "C" unique, -- the refresh token before it, for a client that has missed the response
    check ((code is null) <> (refresh_token is null))
);
create index on login_grant (mcptt_id);

-- A suspension ends the user's grants for good, by whichever route it comes. A sign-in under way holds the password's row.
create function end_login_grants() returns trigger language plpgsql security definer set search_path from current as $$
begin
    perform from user_password where mcptt_id = new.mcptt_id for update;
    if found then
        delete from login_grant where mcptt_id = new.mcptt_id;
    end if;
    return null;
end $$;

create trigger end_login_grants after insert or update of mcptt_id on suspension
    for each row execute function end_login_grants();
