-- What a dispatcher has published for other users goes with the dispatcher's last log-off.
create index on publication (publisher) where kind = 'USER_STATUS' and publisher <> resource;

-- Publications that have outlived their client or their group. A status has a line for each of its clients.
delete from publication p
where kind = 'USER_STATUS'
    and not exists(select from binding where mcptt_id = p.publisher)
    and not exists(select from user_status
                   where mcptt_id = p.resource and p.instance = any(string_to_array(status, e'\n')));
delete from publication p
where kind = 'GROUP_STATUS' and not exists(select from document where group_id = p.resource);
