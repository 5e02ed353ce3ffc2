<?xml version="1.0" encoding="UTF-8"?>
<jboss-deployment-structure xmlns="urn:jboss:deployment-structure:1.3">
  <ear-exclusions-cascaded-to-subdeployments>true</ear-exclusions-cascaded-to-subdeployments>
  <deployment>
    <!-- XCAP bodies are bytes. Each of these would still be asked about every request. -->
    <exclusions>
      <module name="org.jboss.resteasy.resteasy-atom-provider"/>
      <module name="org.jboss.resteasy.resteasy-crypto"/>
      <module name="org.jboss.resteasy.resteasy-jackson2-provider"/>
      <module name="org.jboss.resteasy.resteasy-jaxb-provider"/>
      <module name="org.jboss.resteasy.resteasy-jsapi"/>
      <module name="org.jboss.resteasy.resteasy-json-binding-provider"/>
      <module name="org.jboss.resteasy.resteasy-json-p-provider"/>
      <module name="org.jboss.resteasy.resteasy-multipart-provider"/>
      <module name="org.jboss.resteasy.resteasy-validator-provider"/>
    </exclusions>
    <dependencies>
      <!-- sun.misc.Unsafe, for Restcomm and Netty. -->
      <module name="jdk.unsupported"/>
      <!-- The SIP ports are socket bindings. -->
      <module name="org.jboss.as.network"/>
      <module name="org.jboss.msc" export="true"/>
      <!-- The gauges join WildFly's own at /metrics. -->
      <module name="org.jboss.as.controller-client" export="true"/>
      <module name="org.wildfly.extension.metrics" export="true"/>
      <!-- The server takes part in a suspension. -->
      <module name="org.jboss.as.server" export="true"/>
      <!-- HTTP bodies are moved without a thread. -->
      <module name="io.undertow.core" export="true"/>
      <module name="io.undertow.servlet" export="true"/>
      <module name="org.jboss.xnio" export="true"/>
    </dependencies>
  </deployment>
  <sub-deployment name="gms-rest.war">
    <dependencies>
      <!-- The audit trail names the management user who calls an MBean. -->
      <module name="org.jboss.as.controller"/>
    </dependencies>
  </sub-deployment>
  <sub-deployment name="gms-console.war">
    <dependencies>
      <!-- Elytron's OpenID Connect client is set up from the server's own settings. -->
      <module name="org.wildfly.security.elytron-http-oidc"/>
      <module name="org.apache.httpcomponents.core"/>
    </dependencies>
  </sub-deployment>
</jboss-deployment-structure>
