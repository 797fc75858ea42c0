<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.scopecast</groupId>
    <artifactId>scopecast-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>scopecast-client</artifactId>
  <description>The library that applications embed: a coherent cache of scoped answers.</description>

  <dependencies>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-wire</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-core</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.geometry</groupId>
      <artifactId>s2-geometry</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <testResources>
      <testResource>
        <!-- A test compiles the examples. -->
        <directory>${maven.multiModuleProjectDirectory}</directory>
        <includes>
          <include>README.md</include>
          <include>docs/client.md</include>
        </includes>
      </testResource>
      <testResource>
        <directory>src/test/resources</directory>
      </testResource>
    </testResources>
  </build>

  <profiles>
    <profile>
      <id>checks</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <configuration>
              <oldVersion>
                <file>
                  <path>${maven.multiModuleProjectDirectory}/compat/${release.last}/client-api.jar</path>
                </file>
              </oldVersion>
              <!-- The API's values, such as Position and Query, are in the modules below. -->
              <newVersions>
                <configurationFile>
                  <path>${maven.multiModuleProjectDirectory}/core/target/scopecast-core-${project.version}.jar</path>
                </configurationFile>
                <configurationFile>
                  <path>${maven.multiModuleProjectDirectory}/wire/target/scopecast-wire-${project.version}.jar</path>
                </configurationFile>
                <configurationFile>
                  <path>${maven.multiModuleProjectDirectory}/client/target/scopecast-client-${project.version}.jar</path>
                </configurationFile>
              </newVersions>
              <parameter>
                <excludes>
                  <exclude>@io.scopecast.core.Internal</exclude>
                </excludes>
                <onlyModified>true</onlyModified>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
                <ignoreMissingClasses>true</ignoreMissingClasses>
              </parameter>
            </configuration>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>cmp</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
