<#assign here = ui.groupUrl(group.group)>
<#assign own = ui.owns(group)>
<@ui.page ui.title(group) "Groups">
  <div class="heading">
    <div>
      <h1>${ui.title(group)} <@ui.state group/></h1>
      <p class="facts"><span class="id">${group.group}</span> · priority ${group.priority}<#if own> · owned by <span class="id">${group.owner}</span></#if><#if severalAgencies()> · agency ${group.agency}</#if></p>
    </div>
    <div class="buttons">
      <#if own><a class="button" href="${here}/versions">Versions</a></#if>
      <a class="button" href="${root}audit?group=${group.group?url}">Audit</a>
      <#if mayDispatch && !group.temporary><a class="button" href="${root}patches/new?group=${group.group?url}">Patch</a></#if>
      <#if own && !group.unprotected><@ui.action url=here + "/rekey" label="Rekey" confirm="Revoke the key of " + ui.title(group) + ", and hand out a new one?"/></#if>
      <#if own && !group.temporary>
        <@ui.action url=here + "/delete" label="Delete" class="danger" confirm="Delete " + ui.title(group) + "? Its last version can be brought back for 30 days, from the audit trail."/>
      </#if>
    </div>
  </div>
  <#if group.warning??><p class="warning">${group.warning}.</p></#if>
  <#if patches?has_content || group.patchedInto?has_content>
    <section class="card">
      <h2>Patch</h2>
      <#list patches as patch><@ui.patch patch/></#list>
      <#list group.patchedInto?filter(id -> !patches?map(patch -> patch.temporaryGroup.group)?seq_contains(id)) as id>
        <p>A partner<#if agency??> or another agency</#if> has patched this group into <span class="id">${id}</span>.</p>
      </#list>
      <#if group.patchedInto?has_content>
        <@ui.action url=here + "/leave-patches" label="Take this group out" allowed=mayDispatch && own
                    confirm="Take " + ui.title(group) + " out of its patch? The patch gets a new key, or ends."/>
      </#if>
    </section>
  </#if>
  <section class="card">
    <div class="heading">
      <h2 id="counts" data-live><@ui.count group.members "member"/>, ${group.affiliated} affiliated now</h2>
      <@ui.search "Name or ID" q><@ui.check "affiliated" "Affiliated only" affiliated/></@ui.search>
    </div>
    <div id="members" data-live>
      <@ui.table members.items, ["Member", "Name", "Priority", "Now", ""], "Nobody to show."; member>
        <td><a class="id" href="${ui.userUrl(member.user)}?group=${group.group?url}">${member.user}</a></td>
        <td>${member.name} <#if member.required><span class="tag">required</span></#if></td>
        <td>${member.priority}</td>
        <td>
          <#if member.affiliatedAt?has_content>
            <span class="tag good">affiliated<#if member.affiliatedAt?size gt 1> at ${member.affiliatedAt?size} clients</#if></span>
          <#else><span class="quiet">not affiliated</span></#if>
        </td>
        <td class="end">
          <#if !group.temporary>
            <#if mayChange><a class="button" href="?user=${member.user?url}#member" aria-label="Edit ${member.user}">Edit</a></#if>
            <@ui.action url=here + "/members/" + ui.segment(member.user) + "/remove" label="Remove" about=member.user
                        confirm="Remove " + member.user + "? The group gets a new key."/>
          </#if>
        </td>
      </@ui.table>
      <@ui.more members {"q": q, "affiliated": affiliated?c}/>
    </div>
  </section>
  <#if mayChange && !group.temporary>
    <section class="card" id="member">
      <h2><#if edited??>Change a member<#else>Add a member</#if></h2>
      <@ui.form action=here + "/members" class="row">
        <input type="hidden" name="basis" value="${memberBasis}">
        <@ui.field name="user" label="MCPTT ID" value=(edited.user.uri)!"" hint="sip:engine1@example.com" required=true/>
        <@ui.field name="name" label="Call sign" value=(edited.name)!""/>
        <@ui.field name="priority" label="Priority (255 is highest)" value=(edited.priority?c)!"" type="number" max=255/>
        <@ui.check "required", "Required in calls", (edited.required)!false/>
        <button class="primary">Save the member</button>
      </@ui.form>
    </section>
  </#if>
  <#if group.shares?has_content || (mayChange && !group.temporary && severalAgencies())>
    <section class="card" id="shares">
      <h2>Mutual aid</h2>
      <#if !own><p>${group.agency} shares this group with you. You see and add your own users, and may patch it.</p></#if>
      <@ui.table group.shares, ["Shared with", "Until (UTC)", ""], "It is shared with no other agency."; share>
        <td>${share.agency}</td>
        <td><#if share.until??><@ui.time share.until/><#else>further notice</#if></td>
        <td class="end">
          <@ui.action url="${here}/shares/${share.agency}/end" label="End" about="the share with " + share.agency allowed=mayChange && own
                      confirm="End the share? The users of ${share.agency} are removed, and the group gets a new key."/>
        </td>
      </@ui.table>
      <#if mayChange && own>
        <@ui.form action=here + "/shares" class="row">
          <@ui.field name="agency" label="Agency" required=true/>
          <@ui.field name="until" label="Until (UTC), if it is to end by itself" type="datetime-local"/>
          <button class="primary">Share</button>
        </@ui.form>
      </#if>
    </section>
  </#if>
  <#if mayChange && own>
    <section class="card">
      <h2>Settings</h2>
      <@ui.form action=here class="row">
        <input type="hidden" name="basis" value="${settingsBasis}">
        <@ui.field name="name" label="Name" value=group.name/>
        <@ui.field name="owner" label="Owner" value=group.owner/>
        <@ui.field name="priority" label="Priority (255 is highest)" value=group.priority?c type="number" max=255/>
        <@ui.check "disabled" "Disabled" group.disabled/>
        <@ui.check "unprotected" "Unprotected (no group key)" group.unprotected/>
        <button class="primary">Save the group</button>
      </@ui.form>
    </section>
  </#if>
</@ui.page>
