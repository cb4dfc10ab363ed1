<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rpm4j</groupId>
    <artifactId>rpm4j-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>rpm-examples</artifactId>
  <name>rpm-examples</name>
  <description>Five short programs that use rpm4j.</description>

  <properties>
    <unpublished>true</unpublished>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-repo</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-verify</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-installed</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <workingDirectory>${maven.multiModuleProjectDirectory}</workingDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
