<#macro patterns list><td class="lines"><#list list as pattern><span class="id">${pattern}</span><#else><span class="quiet">none</span></#list></td></#macro>
<#assign mayManage = mayChange && !agency??>
<@ui.page "Agencies" "Agencies">
  <h1>Agencies</h1>
  <section class="card">
    <@ui.table agencies, ["Agency", "Group IDs", "User IDs", ""], ""; each>
      <th scope="row">${each.name}</th>
      <#if each.name == "default">
        <td colspan="3" class="quiet">Every ID that no other agency claims</td>
      <#else>
        <@patterns each.groupIds/>
        <@patterns each.userIds/>
        <td class="end">
          <#if mayManage><a class="button" href="?name=${each.name}#agency" aria-label="Edit ${each.name}">Edit</a></#if>
          <@ui.action url="${root}agencies/${each.name}/remove" label="Remove" about=each.name allowed=mayManage
                      confirm="Remove ${each.name}? Its groups and users go to the default agency."/>
        </td>
      </#if>
    </@ui.table>
  </section>
  <#if mayManage>
    <section class="card" id="agency">
      <h2><#if edited??>Change an agency<#else>Add an agency</#if></h2>
      <p>In a pattern, * stands for any text without an @. Put spaces between several patterns.</p>
      <@ui.form action=root + "agencies" class="row">
        <input type="hidden" name="basis" value="${basis}">
        <@ui.field name="name" label="Name" value=(edited.name)!"" hint="fire" required=true/>
        <@ui.field name="groupIds" label="Group IDs" value=(edited.groupIds?join(" "))!"" hint="sip:fire-*@example.com"/>
        <@ui.field name="userIds" label="User IDs" value=(edited.userIds?join(" "))!"" hint="sip:*@fire.example"/>
        <button class="primary">Save the agency</button>
      </@ui.form>
    </section>
  </#if>
</@ui.page>
