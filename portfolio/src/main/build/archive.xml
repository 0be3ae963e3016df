<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${dist}</directory>
      <outputDirectory>.</outputDirectory>
      <excludes>
        <!-- It fits only this machine's JVM and this folder. -->
        <exclude>cache/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/licences</directory>
      <outputDirectory>licences</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/java</directory>
      <outputDirectory>share/java</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>/usr/share/common-licenses</directory>
      <outputDirectory>licences/texts</outputDirectory>
      <includes>
        <include>Apache-2.0</include>
        <include>GPL-3</include>
        <include>LGPL-2.1</include>
        <include>MPL-2.0</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
        <include>examples/**</include>
      </includes>
      <excludes>
        <exclude>examples/target/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
