<#-- The part of a user's page that gives and withdraws a password. It is left out if the user neither has one nor can get one. -->
<#assign password = passwordOf(user.user)>
<#if password.hasPassword || !password.obstacle??>
  <section class="card" id="password">
    <div class="heading">
      <h2>Password for the trial login</h2>
      <div class="buttons">
        <#if password.hasPassword>
          <@ui.action url=here + "/password" label="New password" about="for " + user.user allowed=mayChange && !password.obstacle??
                      confirm="Give ${user.user} a new password? The old one and its refresh tokens stop working."/>
          <@ui.action url=here + "/password/remove" label="Withdraw" about="the password of " + user.user class="danger"
                      confirm="Withdraw the password of ${user.user}? Its refresh tokens stop working too."/>
        <#else>
          <@ui.action url=here + "/password" label="Give a password" about="to " + user.user/>
        </#if>
      </div>
    </div>
    <p class="quiet">
      <#if password.hasPassword>The user has had one since <@ui.time password.since/> UTC.<#else>The user has none, and cannot sign in.</#if>
      <#if password.obstacle??>${password.obstacle}.</#if>
    </p>
  </section>
</#if>
