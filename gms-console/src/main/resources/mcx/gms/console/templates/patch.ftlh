<#function choosing ids><#return "?q=" + q?url + ids?map(id -> "&group=" + id?url)?join("")></#function>
<#macro drop id><a href="${choosing(chosen?filter(other -> other != id))}" aria-label="Leave out ${id}">Leave out</a></#macro>

<@ui.page "New patch" "Patches">
  <h1>New patch</h1>
  <section class="card">
    <@ui.form action=root + "patches">
      <figure class="patch">
        <figcaption class="node temporary stack">
          <@ui.field name="name" label="Name" value=own?map(each -> ui.title(each))?join(" + ")?truncate_c(200, "…")/>
          <@ui.field name="group" label="Group ID" hint="made up by the server"/>
          <button class="primary"<#if chosen?size lt 2 || !mayDispatch> disabled<#else> autofocus</#if>>Patch <@ui.count chosen?size "group"/></button>
        </figcaption>
        <ul>
          <#list chosen as id>
            <#assign known = own?filter(each -> each.group == id)>
            <li><div class="node<#if !known?has_content> partner</#if>">
              <input type="hidden" name="constituent" value="${id}">
              <#list known as each><@ui.group each/><small><@ui.count each.members "member"/> <@ui.state each/></small>
              <#else><span class="id">${id}</span><small>not on this server</small></#list>
              <@drop id/>
            </div></li>
          </#list>
          <#if chosen?size lt 2><li><div class="node partner quiet">Add at least two groups from the list below.</div></li></#if>
        </ul>
      </figure>
    </@ui.form>
  </section>
  <section class="card">
    <div class="heading">
      <h2>Add groups</h2>
      <@ui.search "Name, ID, or a partner's group ID" q><#list chosen as id><input type="hidden" name="group" value="${id}"></#list></@ui.search>
    </div>
    <@ui.table found.items?filter(each -> !each.temporary && !chosen?seq_contains(each.group)), ["Group", "Members", "State", ""], "No other group here matches."; each>
      <td><@ui.group each/></td>
      <td>${each.members}</td>
      <td><@ui.state each/></td>
      <td class="end"><a class="button" href="${choosing(chosen + [each.group])}" aria-label="Add ${ui.title(each)}">Add</a></td>
    </@ui.table>
    <#if typedId?? && !found.items?has_content><p><a class="button" href="${choosing(chosen + [typedId])}">Add ${typedId} as a partner's group</a></p></#if>
    <#if found.next??><p class="empty">There are more. Search to narrow the list.</p></#if>
  </section>
</@ui.page>
