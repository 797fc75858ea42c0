<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.scopecast</groupId>
    <artifactId>scopecast-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>scopecast-release</artifactId>
  <packaging>pom</packaging>
  <description>The archive that runs outside the checkout.</description>

  <dependencies>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>io.scopecast</groupId>
      <artifactId>scopecast-standalone</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <!-- The standalone server has all the libraries of the two services. -->
              <target>
                <mkdir dir="target/links/standalone/lib"/>
                <mkdir dir="target/links/data-server"/>
                <mkdir dir="target/links/cell-service"/>
                <symlink link="${project.build.directory}/links/data-server/lib" resource="../standalone/lib" overwrite="true" failonerror="false"/>
                <symlink link="${project.build.directory}/links/cell-service/lib" resource="../standalone/lib" overwrite="true" failonerror="false"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.7.1</version>
        <configuration>
          <descriptors>
            <descriptor>assembly.xml</descriptor>
          </descriptors>
          <finalName>scopecast-${project.version}</finalName>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
          <tarLongFileMode>posix</tarLongFileMode>
        </configuration>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
