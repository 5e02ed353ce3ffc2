<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mcx.gms</groupId>
    <artifactId>gms</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>gms-ear</artifactId>
  <packaging>ear</packaging>
  <description>The enterprise archive.</description>

  <dependencies>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-rest</artifactId>
      <version>${project.version}</version>
      <type>war</type>
    </dependency>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-console</artifactId>
      <version>${project.version}</version>
      <type>war</type>
    </dependency>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-persistence</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-sip-servlets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>mcx.gms</groupId>
      <artifactId>gms-calls</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- WildFly's own copy writes to the server's log. -->
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.17</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>gms</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-ear-plugin</artifactId>
        <configuration>
          <version>10</version>
          <defaultLibBundleDir>lib</defaultLibBundleDir>
          <outputFileNameMapping>@{artifactId}@.@{extension}@</outputFileNameMapping>
          <!-- The first web application starts the server, which the console needs. -->
          <initializeInOrder>true</initializeInOrder>
          <modules>
            <webModule>
              <groupId>mcx.gms</groupId>
              <artifactId>gms-rest</artifactId>
              <contextRoot>/</contextRoot>
            </webModule>
            <webModule>
              <groupId>mcx.gms</groupId>
              <artifactId>gms-console</artifactId>
              <contextRoot>/gms-admin</contextRoot>
            </webModule>
          </modules>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
