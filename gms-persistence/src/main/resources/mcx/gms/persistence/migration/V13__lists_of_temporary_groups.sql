-- The right allow-regroup used to let its holder add anybody to a temporary group's own list. Each such list is reviewed once.
insert into errand (kind, subject, due_at)
select 'list', group_id, 'epoch' from document
where group_id in (select temporary_id from constituent) and id in (select document_id from group_member);
