<?xml version="1.0" encoding="UTF-8"?>
<!-- The release archive. Nearly all of it is compressed already. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>release</id>
  <formats>
    <format>tar</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>src/main/etc</directory>
      <outputDirectory>etc</outputDirectory>
      <fileMode>0644</fileMode>
    </fileSet>
    <fileSet>
      <directory>../docs</directory>
      <outputDirectory>docs</outputDirectory>
      <fileMode>0644</fileMode>
    </fileSet>
    <fileSet>
      <directory>../examples</directory>
      <outputDirectory>examples</outputDirectory>
    </fileSet>
    <!-- Where the manual links to it. -->
    <fileSet>
      <directory>../gms-console/src/main/resources/mcx/gms/console/assets</directory>
      <outputDirectory>gms-console/src/main/resources/mcx/gms/console/assets</outputDirectory>
      <includes>
        <include>openapi.yaml</include>
      </includes>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>../README.md</source>
    </file>
    <file>
      <source>../CONTRIBUTING.md</source>
    </file>
    <file>
      <source>../LICENSE</source>
    </file>
  </files>
  <componentDescriptors>
    <componentDescriptor>command.xml</componentDescriptor>
  </componentDescriptors>
</assembly>
