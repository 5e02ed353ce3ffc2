<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mcx.gms</groupId>
    <artifactId>gms</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>gms-sip-servlets</artifactId>
  <description>SIP servlets: a message in, a use case called, a response out.</description>

  <dependencies>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-sip-container</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>apache-mime4j-core</artifactId>
      <version>0.8.15</version>
    </dependency>
    <dependency>
      <groupId>jakarta.enterprise</groupId>
      <artifactId>jakarta.enterprise.cdi-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.inject</groupId>
      <artifactId>jakarta.inject-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.microprofile.health</groupId>
      <artifactId>microprofile-health-api</artifactId>
    </dependency>
  </dependencies>
</project>
