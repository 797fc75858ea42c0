<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.scopecast</groupId>
    <artifactId>scopecast-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>scopecast-server-wire</artifactId>
  <description>The serving side of gRPC, and the connection between the services.</description>

  <dependencies>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-wire</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-core</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
