<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mcx.gms</groupId>
    <artifactId>gms</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>gms-calls</artifactId>
  <description>Broadcast calls: their rules, their servlet and their media. Nothing depends on it.</description>

  <dependencies>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-sip-servlets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jitsi</groupId>
      <artifactId>jitsi-srtp</artifactId>
      <version>1.1-23-gaf3cd06</version>
      <!-- Without JNA it loads no native library, and uses the JDK's ciphers. -->
      <exclusions>
        <exclusion>
          <groupId>net.java.dev.jna</groupId>
          <artifactId>jna</artifactId>
        </exclusion>
        <exclusion>
          <groupId>com.googlecode.json-simple</groupId>
          <artifactId>json-simple</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.jetbrains.kotlin</groupId>
          <artifactId>kotlin-reflect</artifactId>
        </exclusion>
      </exclusions>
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
  </dependencies>
</project>
