<#macro figure name label alarm=0>
  <#local value = figures[name]!-1>
  <div class="figure<#if alarm gt 0 && value gte alarm> bad</#if>"><dt>${label}</dt><dd><#if value lt 0>–<#else>${value?string(",##0.#")}</#if></dd></div>
</#macro>

<@ui.page "Overview" "Overview">
  <div class="heading">
    <h1>Overview</h1>
    <form class="search" role="search" method="get" action="${root}users">
      <input type="search" name="q" placeholder="Find a user" aria-label="Find a user" aria-keyshortcuts="/">
      <button>Find</button>
    </form>
  </div>
  <div id="figures" data-live>
    <#if obstacle??><p class="alert">${obstacle}.</p></#if>
    <#list kmsFailures![] as cause><p class="alert">This node gets no keys from the KMS. ${cause}.</p></#list>
    <#list kmsOmissions![] as cause><p class="warning">This node goes without a part of what the KMS gives. ${cause}.</p></#list>
    <dl class="figures">
      <@figure "gms_groups" "Groups"/>
      <@figure "gms_users_logged_on" "Users logged on"/>
      <@figure "gms_affiliations" "Affiliations"/>
      <@figure "gms_subscriptions" "Subscriptions"/>
      <@figure "gms_regroups" "Patches"/>
      <#if !agency??>
        <@figure "gms_group_keys" "Keys in force"/>
        <@figure "gms_notifications_waiting" "NOTIFYs waiting"/>
        <@figure "gms_notification_age_seconds" "Oldest NOTIFY, s" 5/>
        <@figure "gms_key_orders_waiting" "Waiting for keys"/>
        <@figure "gms_regroups_unfinished" "Unfinished patches" 1/>
      </#if>
    </dl>
  </div>
  <div class="columns">
    <section class="card" id="patched" data-live>
      <div class="heading"><h2>Patched now</h2><a href="${root}patches">All patches</a></div>
      <#list (patches.items)![] as patch><@ui.patch patch/><#else><p class="empty">No groups are patched.</p></#list>
    </section>
    <section class="card" id="node" data-live>
      <h2>This node</h2>
      <@ui.table traffic, ["Requests", "Per second", "Total", "Refused", "Failed"], "Server-wide operators see its traffic."; meter>
        <th scope="row">${{"http": "HTTP", "sip": "SIP received", "sip_sent": "SIP sent"}[meter.name]}</th>
        <td data-rate="${meter.name}" data-count="${meter.all?c}">–</td>
        <td>${meter.all}</td>
        <td>${meter.refused}</td>
        <td>${meter.failed}</td>
      </@ui.table>
      <#if callsEnabled>
        <h3>Live calls</h3>
        <@ui.table calls, ["Group", "Caller", "Listeners", "Since (UTC)"], "Nobody is talking."; call>
          <td><@ui.groupId call.group/></td>
          <td><@ui.user call.caller/></td>
          <td>${call.listeners}</td>
          <td><@ui.time call.started/></td>
        </@ui.table>
      </#if>
    </section>
  </div>
  <section class="card" id="latest" data-live>
    <div class="heading"><h2>Latest changes</h2><a href="${root}audit">Audit trail</a></div>
    <@ui.audit changes![] "There is nothing to show."/>
  </section>
</@ui.page>
