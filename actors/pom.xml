<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.portfolio</groupId>
    <artifactId>portfolio-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>portfolio-actors</artifactId>
  <description>The coordinator: supervisor, blackboard, scheduler and the pool of worker processes</description>

  <dependencies>
    <!-- Users depend on this artifact, and get dev.portfolio.api through it. -->
    <dependency>
      <groupId>dev.portfolio</groupId>
      <artifactId>portfolio-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.portfolio</groupId>
      <artifactId>portfolio-worker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.typesafe.akka</groupId>
      <artifactId>akka-actor-typed_2.13</artifactId>
    </dependency>
    <!-- Named here so that users get this version too, and not Akka's older one. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <!-- A library leaves the choice of a logger to the program that uses it. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- Akka's function types are Serializable, though no behaviour is ever serialised. -->
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-Xlint:-serial</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- Dozens of workers on a few cores would starve those of any test beside them. -->
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>crowd</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>crowd</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>crowd</groups>
              <forkCount>1</forkCount>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
