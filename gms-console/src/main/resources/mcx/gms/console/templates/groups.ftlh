<#assign several = !agency?? && severalAgencies()>
<@ui.page "Groups" "Groups">
  <div class="heading"><h1>Groups</h1><@ui.search "Name or ID" q/></div>
  <#if mayChange>
    <details class="card">
      <summary>New group</summary>
      <@ui.form action=root + "groups" class="row">
        <@ui.field name="group" label="Group ID" hint="sip:harbour@example.com" required=true/>
        <@ui.field name="name" label="Name"/>
        <@ui.field name="owner" label="Owner" hint="the server"/>
        <@ui.field name="priority" label="Priority (255 is highest)" type="number" max=255/>
        <button class="primary">Create</button>
      </@ui.form>
    </details>
  </#if>
  <form class="card" method="get" action="${root}patches/new">
    <@ui.table groups.items, mayDispatch?then(["Patch"], []) + ["Group"] + several?then(["Agency"], []) + ["Members", "Affiliated", "Priority", "State"], "No group matches."; each>
      <#if mayDispatch>
        <td class="tick"><#if !each.temporary><input type="checkbox" name="group" value="${each.group}" aria-label="Patch ${ui.title(each)}"></#if></td>
      </#if>
      <td><@ui.group each/></td>
      <#if several><td>${each.agency}</td></#if>
      <td>${each.members}</td>
      <td>${each.affiliated}</td>
      <td>${each.priority}</td>
      <td><@ui.state each/></td>
    </@ui.table>
    <div class="heading foot">
      <#if mayDispatch && groups.items?has_content><button>Patch the ticked groups</button></#if>
      <@ui.more groups {"q": q}/>
    </div>
  </form>
</@ui.page>
