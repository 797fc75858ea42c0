<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.scopecast</groupId>
    <artifactId>scopecast-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>scopecast-standalone</artifactId>
  <description>The data server, the cell service and the map in one process.</description>

  <dependencies>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-data-server</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-cell-service</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-map</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
