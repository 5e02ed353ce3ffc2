<#function reachTitle reach><#return (reach == "*")?then("server-wide", reach)></#function>

<#macro roleChoice label chosen="viewer">
  <select name="role" aria-label="${label}">
    <#list roles as each><option<#if each == chosen> selected</#if>>${each}</option></#list>
  </select>
</#macro>

<#macro reachChoice label chosen="">
  <#if reaches?size == 1>
    <input type="hidden" name="agency" value="${reaches[0]}">
  <#else>
    <select name="agency" aria-label="${label}" required>
      <#if !chosen?has_content><option value="">Choose an agency</option></#if>
      <#list reaches as each><option value="${each}"<#if each == chosen> selected</#if>>${reachTitle(each)}</option></#list>
    </select>
  </#if>
</#macro>

<@ui.page "Operators" "Operators">
  <div class="heading">
    <h1>Operators</h1>
    <@ui.search "Name, role or agency" q/>
  </div>
  <section class="card">
    <@ui.table accounts.items, ["Name", (reaches?size == 1)?then("Role", "Role and agency"), ""], "No operator to show."; account>
      <#assign name = account.operator.name url = root + "operators/" + name>
      <th scope="row" class="id">${name}</th>
      <#if account.source == "FILE">
        <td>server-wide ${account.operator.role.title()}</td>
        <td class="end quiet">In a file of this node. Change it with <code>gms operator</code></td>
      <#else>
        <td>
          <@ui.form action=url class="inline">
            <input type="hidden" name="stamp" value="${account.stamp}">
            <@roleChoice "Role of " + name, account.operator.role.title()/>
            <@reachChoice "Agency of " + name, (account.operator.agency.value)!"*"/>
            <button aria-label="Save ${name}">Save</button>
          </@ui.form>
        </td>
        <td class="end">
          <@ui.action url=url + "/password" label="New password" about="for " + name
                      confirm="Give " + name + " a new password? The old one stops working."/>
          <@ui.action url=url + "/remove" label="Remove" about=name confirm="Remove " + name + "?" class="danger"/>
        </td>
      </#if>
    </@ui.table>
    <@ui.more accounts {"q": q}/>
  </section>
  <section class="card">
    <h2>New operator</h2>
    <@ui.form action=root + "operators" class="row">
      <@ui.field name="name" label="Name" hint="night.shift" required=true/>
      <@roleChoice "Role"/>
      <@reachChoice "Agency"/>
      <button class="primary">Add</button>
    </@ui.form>
    <p class="facts">A viewer reads. A dispatcher also patches, affiliates and suspends. An admin changes everything.</p>
  </section>
</@ui.page>
