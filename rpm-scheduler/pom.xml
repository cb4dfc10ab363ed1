<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rpm4j</groupId>
    <artifactId>rpm4j-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>rpm-scheduler</artifactId>
  <name>rpm-scheduler</name>
  <description>Builds source packages in the right order, in parallel, and only what changed.</description>

  <dependencies>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-repo</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-write</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
