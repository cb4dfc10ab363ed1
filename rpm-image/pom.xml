<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rpm4j</groupId>
    <artifactId>rpm4j-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>rpm-image</artifactId>
  <name>rpm-image</name>
  <description>Builds container images from packages, without Docker, rpm or root.</description>

  <dependencies>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-installed</artifactId>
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
      <artifactId>rpm-write</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>${sqlite.version}</version>
    </dependency>
  </dependencies>
</project>
