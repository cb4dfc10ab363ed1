<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rpm4j</groupId>
    <artifactId>rpm4j-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>rpm-write</artifactId>
  <name>rpm-write</name>
  <description>Builds and signs RPM packages.</description>

  <dependencies>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-verify</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <version>${snakeyaml.version}</version>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
