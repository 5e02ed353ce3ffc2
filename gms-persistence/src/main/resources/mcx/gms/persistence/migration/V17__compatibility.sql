-- Which documents the user's client can read.
alter table user_profile add column compatibility text not null default 'standard'
    check (compatibility in ('standard', 'mcop'));
