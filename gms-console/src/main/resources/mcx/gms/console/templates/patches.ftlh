<@ui.page "Patches" "Patches">
  <div class="heading">
    <h1>Patches</h1>
    <div class="buttons">
      <@ui.search "Name or ID" q/>
      <#if mayDispatch><a class="button primary" href="${root}patches/new">New patch</a></#if>
    </div>
  </div>
  <section class="card" id="patches" data-live>
    <#list patches.items as patch><@ui.patch patch/><#else><p class="empty">No patch to show.</p></#list>
    <@ui.more patches {"q": q}/>
  </section>
</@ui.page>
