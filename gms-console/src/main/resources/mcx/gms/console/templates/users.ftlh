<#assign several = !agency?? && severalAgencies()>
<@ui.page "Users" "Users">
  <div class="heading"><h1>Users</h1><@ui.search "Name, MCPTT ID or public identity" q/></div>
  <section class="card">
    <@ui.table users.items, ["User"] + several?then(["Agency"], []) + ["Logged on as", "Affiliations", "Rights"], "No member, profile or client matches."; each>
      <td><@ui.user each.user/> <#if each.suspended><span class="tag bad">suspended</span></#if><#if each.name?has_content><small>${each.name}</small></#if></td>
      <#if several><td>${each.agency}</td></#if>
      <td class="lines"><#list each.clients as client><span class="id">${client.publicIdentity}</span><#else><span class="quiet">not logged on</span></#list></td>
      <td>${each.affiliations?size}</td>
      <td>
        <#if each.seeAffiliations><span class="tag">see</span></#if>
        <#if each.affiliateOthers><span class="tag">affiliate</span></#if>
        <#if each.recommendAffiliation><span class="tag">recommend</span></#if>
        <#if each.regroup><span class="tag">regroup</span></#if>
        <#if each.callsBarred><span class="tag">calls barred</span></#if>
        <#if each.effectiveCompatibility == "mcop"><span class="tag">MCOP</span></#if>
      </td>
    </@ui.table>
    <#if typedId?? && !users.items?map(each -> each.user)?seq_contains(typedId)>
      <p>Open <@ui.user typedId/> anyway, to see its refusals or to give it a profile.</p>
    </#if>
    <@ui.more users {"q": q}/>
  </section>
</@ui.page>
