<#import "suspension.ftlh" as suspensions>
<#assign here = ui.userUrl(user.user)>
<#function affiliationUrl group><#return here + "/affiliations/" + ui.segment(group)></#function>
<@ui.page user.user "Users">
  <div class="heading">
    <div>
      <h1>${user.user} <span class="tag <#if user.suspended>bad">suspended<#elseif user.clients?has_content>good">logged on<#else>bad">not logged on</#if></span></h1>
      <p class="facts">${([user.name] + severalAgencies()?then(["agency " + user.agency], []) + (user.effectiveCompatibility == "mcop")?then(["MCOP compatibility"], []))?filter(fact -> fact?has_content)?join(" · ")}</p>
    </div>
    <a class="button" href="${root}audit?user=${user.user?url}">Audit</a>
  </div>
  <@suspensions.card suspension/>
  <section class="card">
    <div class="heading">
      <h2>Why does this radio not have a talkgroup?</h2>
      <@ui.search label="The group's name or ID" value=asked name="group" button="Check"/>
    </div>
    <#if checked??>
      <p><@ui.groupId checked/></p>
      <ul class="findings" id="findings" data-live>
        <#list findings as finding><li><span class="tag ${finding.ok?then("good", "bad")}">${finding.ok?then("ok", "no")}</span> ${finding.text}</li></#list>
      </ul>
      <#if user.clients?has_content && !findings?last.ok && findings?first.ok><@ui.action url=affiliationUrl(checked) label="Affiliate now" allowed=mayDispatch/></#if>
    <#elseif asked?has_content>
      <#list candidates><p>Which one?</p><ul><#items as each><li><a href="?group=${each.group?url}">${ui.title(each)}</a> <span class="id quiet">${each.group}</span></li></#items></ul>
      <#else><p class="empty">No group has these words in its name or ID.</p></#list>
    </#if>
  </section>
  <section class="card" id="refusals" data-live>
    <h2>Latest refusals</h2>
    <@ui.table refusals, ["Last (UTC)", "Request", "Cause", "Times"], "None in the last seven days."; refusal>
      <td><@ui.time refusal.at/></td>
      <td class="id">${refusal.request}</td>
      <td>${refusal.cause}</td>
      <td>${refusal.times}</td>
    </@ui.table>
  </section>
  <div class="columns even">
    <section class="card">
      <h2>Member of</h2>
      <@ui.table groups.items, ["Group", "State", ""], "No group lists this user."; each>
        <td><@ui.group each/></td>
        <td><@ui.state each/></td>
        <td class="end"><a class="button" href="?group=${each.group?url}" aria-label="Check ${ui.title(each)}">Check</a></td>
      </@ui.table>
      <@ui.more groups/>
    </section>
    <section class="card" id="affiliations" data-live>
      <h2>Affiliations</h2>
      <@ui.table user.affiliations, ["Group and client", "Status", ""], "None."; each>
        <td><@ui.groupId each.group/><small class="id">${each.client}</small></td>
        <td><span class="tag<#if each.status == "AFFILIATED"> good</#if>">${ui.words(each.status)}</span><small><@ui.time each.since/></small></td>
        <td class="end"><@ui.action url=affiliationUrl(each.group) + "/end" label="End" about=each.group allowed=mayDispatch confirm="End the affiliation to ${each.group}?"/></td>
      </@ui.table>
    </section>
  </div>
  <section class="card" id="clients" data-live>
    <h2>Clients</h2>
    <@ui.table user.clients, ["Client", "Public identities", "Contact", "Until (UTC)", ""], "None is logged on."; client>
      <td class="id">${client.client} <#if client.xmlProtection><span class="tag">protected</span></#if></td>
      <td class="lines"><#list [client.publicIdentity] + client.associatedIdentities as identity><span class="id">${identity}</span></#list></td>
      <td class="id">${client.contact}</td>
      <td><#if client.expires??><@ui.time client.expires/></#if></td>
      <td class="end">
        <@ui.action url=here + "/clients/" + ui.segment(client.client) + "/log-off" label="Log off" about=client.client allowed=mayDispatch
                    confirm="Log this client off? Its affiliations end."/>
      </td>
    </@ui.table>
  </section>
  <#include "password.ftlh">
  <section class="card" id="subscriptions" data-live>
    <h2>Subscriptions</h2>
    <@ui.table subscriptions.items, ["Event", "Told of", "At", "Until (UTC)", ""], "None."; watch>
      <td class="nowrap">${watch.event}
        <#if watch.failures gt 0><span class="tag bad"><@ui.count watch.failures "failure"/></span><#elseif watch.due><span class="tag">due</span></#if>
      </td>
      <td class="lines">
        <#list watch.topics[0..*10] as topic><span class="id">${topic?keep_after_last("/byGroupID/")?has_content?then(topic?keep_after_last("/byGroupID/"), topic)}</span></#list>
        <#if watch.topics?size gt 10><small>and ${watch.topics?size - 10} more</small></#if>
      </td>
      <td class="id">${watch.target}</td>
      <td><@ui.time watch.expires/></td>
      <td class="end"><@ui.action url="${here}/subscriptions/${watch.id?c}/end" label="End" about="subscription " + watch.id?c confirm="End this subscription?"/></td>
    </@ui.table>
    <#if subscriptions.next??><p class="empty">These are the first ${subscriptions.items?size}. The API lists all.</p></#if>
  </section>
  <section class="card">
    <h2>Profile <#if !user.hasProfile><span class="tag">default</span></#if></h2>
    <@ui.form action=here + "/profile">
      <input type="hidden" name="basis" value="${basis}">
      <fieldset class="row"<#if !mayChange> disabled</#if>>
        <@ui.check "seeAffiliations" "May see others' affiliations" user.seeAffiliations/>
        <@ui.check "affiliateOthers" "May affiliate others" user.affiliateOthers/>
        <@ui.check "recommendAffiliation" "May recommend affiliations" user.recommendAffiliation/>
        <@ui.check "regroup" "May patch others' groups" user.regroup/>
        <@ui.check "callsBarred" "May not make calls" user.callsBarred/>
      </fieldset>
      <fieldset class="row"<#if !mayChange> disabled</#if>>
        <@ui.field name="name" label="Name" value=user.name/>
        <@ui.field name="maxAffiliations" label="Most groups at a time" value=(user.maxAffiliations?c)!"" type="number" max=1000/>
        <@ui.field name="implicitGroups" label="Affiliated at log-on to" value=user.implicitGroups?join(" ") hint="group IDs, with spaces between"/>
        <label><span>Compatibility</span>
          <select name="compatibility">
            <option value="standard"<#if user.compatibility == "standard"> selected</#if>>Standard</option>
            <option value="mcop"<#if user.compatibility == "mcop"> selected</#if>>MCOP</option>
          </select>
        </label>
        <#if mayChange><button class="primary">Save the profile</button></#if>
      </fieldset>
      <#if user.compatibility != user.effectiveCompatibility>
        <p class="quiet">The setting gms.compatibility.mcop names this user, so MCOP holds whatever is chosen here.</p>
      </#if>
    </@ui.form>
  </section>
  <#if mayChange>
    <section class="card">
      <h2>Replace or remove</h2>
      <@ui.form action=here + "/replace" class="row" confirm="Give the spare this user's place in all groups? They get new keys.">
        <@ui.field name="by" label="MCPTT ID of the spare radio" required=true/>
        <button class="primary">Replace in all groups</button>
      </@ui.form>
      <div class="buttons">
        <@ui.action url=here + "/remove" label="Remove from everything" class="danger"
                    confirm="Remove ${user.user} from all groups, with the profile and the clients? The server becomes the owner of this user's groups."/>
      </div>
    </section>
  </#if>
</@ui.page>
