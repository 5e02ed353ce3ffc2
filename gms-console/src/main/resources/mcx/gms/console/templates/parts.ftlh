<#-- What the pages share. Each template has it as "ui". -->

<#function segment id><#return id?url?replace("%3A", ":")?replace("%40", "@")></#function>
<#function groupUrl id><#return root + "groups/" + segment(id)></#function>
<#function userUrl id><#return root + "users/" + segment(id)></#function>
<#function title group><#return group.name?has_content?then(group.name, group.group)></#function>
<#function owns group><#return !agency?? || group.agency == agency></#function>
<#function words constant><#return constant?lower_case?replace("_", " ")></#function>

<#macro page title section="">
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · GMS</title>
  <link rel="icon" href="${root}assets/icon.svg">
  <link rel="stylesheet" href="${root}assets/console.css">
  <script src="${root}assets/console.js" defer></script>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header class="top">
  <a class="brand" href="${root}"><img src="${root}assets/icon.svg" alt="" width="22" height="22">Group management</a>
  <#if operator??>
    <nav aria-label="Sections">
      <#list {"": "Overview", "groups": "Groups", "users": "Users", "patches": "Patches", "imports": "Import and export", "audit": "Audit"}
             + (mayChange && !agency??)?then({"agencies": "Agencies"}, {}) + mayChange?then({"operators": "Operators"}, {}) as path, label>
        <a href="${root}${path}"<#if label == section> aria-current="page"</#if>>${label}</a>
      </#list>
    </nav>
    <@form action=root + "sign-out" class="session">
      <span>${operator}<#if agency??>, ${agency}</#if><#if !mayDispatch> (read-only)<#elseif !mayChange> (dispatcher)</#if></span>
      <button>Sign out</button>
    </@form>
  </#if>
</header>
<main id="main" tabindex="-1">
  <p id="stale" class="alert" role="alert" hidden>The server does not answer. The figures on this page are old.</p>
  <#if notice?has_content><p class="notice" role="status">${notice}</p></#if>
  <#nested>
</main>
</body>
</html>
</#macro>

<#macro form action class="" confirm="" upload=false>
  <form method="post" action="${action}" class="${class}"<#if confirm?has_content> data-confirm="${confirm}"</#if><#if upload> enctype="multipart/form-data"</#if>>
    <#if csrf??><input type="hidden" name="csrf" value="${csrf}"></#if>
    <#nested>
  </form>
</#macro>

<#-- One button that changes something. "about" tells a screen reader which of many it is. -->
<#macro action url label about="" confirm="" class="" allowed=mayChange>
  <#if allowed>
    <@form action=url class="inline" confirm=confirm>
      <button class="${class}"<#if about?has_content> aria-label="${label} ${about}"</#if>>${label}</button>
    </@form>
  </#if>
</#macro>

<#macro field name label value="" type="text" hint="" required=false max=0>
  <label><span>${label}</span>
    <input name="${name}" type="${type}" value="${value}" placeholder="${hint}"<#if required> required</#if><#if max gt 0> min="0" max="${max?c}"</#if>>
  </label>
</#macro>

<#macro check name label checked=false>
  <label class="check"><input type="checkbox" name="${name}" value="yes"<#if checked> checked</#if>> ${label}</label>
</#macro>

<#macro search label value name="q" button="Search">
  <form class="search" role="search" method="get">
    <input type="search" name="${name}" value="${value}" placeholder="${label}" aria-label="${label}" aria-keyshortcuts="/">
    <#nested>
    <button>${button}</button>
  </form>
</#macro>

<#-- The body makes the cells of one row. -->
<#macro table items headings empty>
  <#list items>
    <div class="table"><table>
      <thead><tr><#list headings as heading><th scope="col"><#if heading?has_content>${heading}<#else><span class="unseen">Actions</span></#if></th></#list></tr></thead>
      <tbody><#items as item><tr><#nested item></tr></#items></tbody>
    </table></div>
  <#else>
    <p class="empty">${empty}</p>
  </#list>
</#macro>

<#macro more page kept={} label="Next page">
  <#if page.next??>
    <p class="more"><a rel="next" href="?<#list kept as name, value>${name}=${value?url}&amp;</#list>after=${page.next?url}">${label}</a></p>
  </#if>
</#macro>

<#macro time at><time datetime="${at?iso_utc}" title="UTC">${at}</time></#macro>
<#macro user id><a class="id" href="${userUrl(id)}">${id}</a></#macro>
<#macro groupId id><a class="id" href="${groupUrl(id)}">${id}</a></#macro>

<#macro group summary>
  <a href="${groupUrl(summary.group)}">${title(summary)}</a>
  <#if summary.name?has_content><small class="id">${summary.group}</small></#if>
</#macro>

<#macro state summary>
  <#if summary.disabled><span class="tag bad">disabled</span></#if>
  <#if summary.temporary><span class="tag patch">temporary</span></#if>
  <#if summary.patchedInto?has_content><span class="tag patch">patched</span></#if>
  <#if !owns(summary)><span class="tag">from ${summary.agency}</span><#elseif summary.shares?has_content><span class="tag">shared</span></#if>
  <#if summary.unprotected><span class="tag">unprotected</span></#if>
</#macro>

<#macro count number noun>${number} ${noun}<#if number != 1>s</#if></#macro>

<#-- A temporary group, with a line to each group that it combines. -->
<#macro patch patch>
  <#local temporary = patch.temporaryGroup>
  <figure class="patch">
    <figcaption class="node temporary">
      <@group temporary/>
      <small>priority ${temporary.priority} · ${temporary.affiliated} affiliated directly</small>
      <@action url=root + "patches/" + segment(temporary.group) + "/tear-down" label="Tear down" about=title(temporary) allowed=mayDispatch
               confirm="Tear down " + title(temporary) + "?"/>
    </figcaption>
    <ul>
      <#list patch.ownGroups as each>
        <li><div class="node"><@group each/><small><@count each.members "member"/> · ${each.affiliated} affiliated</small></div></li>
      </#list>
      <#list patch.partnerGroups as id>
        <li><div class="node partner"><span class="id">${id}</span><small>a partner's group</small></div></li>
      </#list>
    </ul>
  </figure>
</#macro>

<#macro changes list empty>
  <@table list, ["Change", "Group", "User", "Detail"], empty; change>
    <td class="nowrap">${words(change.action)}</td>
    <td class="id">${change.group}</td>
    <td class="id">${change.user}</td>
    <td>${change.detail}</td>
  </@table>
</#macro>

<#macro audit entries empty>
  <@table entries, ["When (UTC)", "Who", "What", "Group and user", "Detail"], empty; entry>
    <td><@time entry.at/></td>
    <td><span class="id">${entry.actor}</span><small>${entry.route?lower_case}</small></td>
    <td class="nowrap">${words(entry.action)}</td>
    <td class="lines">
      <#if entry.group?has_content><@groupId entry.group/></#if>
      <#if entry.user?has_content><@user entry.user/></#if>
    </td>
    <td>${entry.detail}
      <#if entry.version gt 1 && entry.group?has_content>
        <small><a href="${groupUrl(entry.group)}/versions?to=${entry.version?c}">version ${entry.version}</a></small>
      </#if>
    </td>
  </@table>
</#macro>
