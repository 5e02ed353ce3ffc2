<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <display-name>MCPTT group management console</display-name>
  <request-character-encoding>UTF-8</request-character-encoding>

  <servlet>
    <servlet-name>console</servlet-name>
    <servlet-class>org.jboss.resteasy.plugins.server.servlet.HttpServlet30Dispatcher</servlet-class>
    <init-param>
      <param-name>jakarta.ws.rs.Application</param-name>
      <param-value>mcx.gms.console.ConsoleApplication</param-value>
    </init-param>
    <!-- Guard has a lower limit, with an error that names it. -->
    <multipart-config>
      <max-request-size>134217728</max-request-size>
    </multipart-config>
  </servlet>
  <servlet-mapping>
    <servlet-name>console</servlet-name>
    <url-pattern>/*</url-pattern>
  </servlet-mapping>

  <!--
    Elytron checks the provider's tokens, and the passwords that Authentication asks it about. It never sees a Basic header,
    but OIDC alone would have WildFly's own OIDC subsystem take over the application.
  -->
  <login-config>
    <auth-method>BASIC?silent=true,OIDC</auth-method>
    <realm-name>gms-operators</realm-name>
  </login-config>
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>The way to the OpenID Connect provider</web-resource-name>
      <url-pattern>/sign-in/oidc</url-pattern>
    </web-resource-collection>
    <auth-constraint><role-name>**</role-name></auth-constraint>
  </security-constraint>
  <security-role><role-name>gms-admin</role-name></security-role>
  <security-role><role-name>gms-dispatcher</role-name></security-role>
  <security-role><role-name>gms-viewer</role-name></security-role>

  <!-- An operator's session gets a longer time once it has signed in. -->
  <session-config>
    <session-timeout>1</session-timeout>
    <cookie-config>
      <name>gms-session</name>
      <http-only>true</http-only>
    </cookie-config>
    <tracking-mode>COOKIE</tracking-mode>
  </session-config>
</web-app>
