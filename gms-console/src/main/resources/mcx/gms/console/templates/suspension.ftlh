<#-- The part of a user's page that suspends and resumes. "status" is a SuspensionProgress.Status. -->
<#macro card status>
  <#local here = ui.userUrl(status.user)>
  <section class="card" id="suspension" data-live>
    <#if status.suspended>
      <div class="heading">
        <h2>Suspension <span class="tag bad">suspended</span></h2>
        <@ui.action url=here + "/resume" label="Resume" about=status.user allowed=mayDispatch
                    confirm="Resume ${status.user}? Every radio with this identity gets the current keys."/>
      </div>
      <p>
        Since <@ui.time status.since/> UTC, by ${status.by}.
        <#if !status.complete>The server is still logging the user off and replacing keys.</#if>
      </p>
      <@ui.table status.groups.items, ["Rekeyed group", "Members who still lack the new key"], "None of the user's groups had a key in force."; each>
        <td><@ui.group each/></td>
        <td><span class="tag ${(each.lacking == 0)?then("good", "bad")}">${each.lacking} of ${each.members}</span></td>
      </@ui.table>
      <#if status.groups.next??><p class="empty">These are the first ${status.groups.items?size} of ${status.rekeyed}. The API lists all.</p></#if>
    <#else>
      <div class="heading">
        <h2>Lost or stolen radio</h2>
        <@ui.action url=here + "/suspend" label="Suspend" about=status.user allowed=mayDispatch class="danger"
                    confirm="Suspend ${status.user}? All radios of this user are cut off, and the user's groups get new keys."/>
      </div>
      <p class="quiet">A suspension cuts off all radios of this user and replaces the keys of the user's groups. Memberships stay.</p>
    </#if>
  </section>
</#macro>
