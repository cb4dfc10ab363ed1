<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the examples as a project of their own, against the installed jars. Copy it as pom.xml, with src/main beside it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>examples</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <rpm4j.version>1.2.0</rpm4j.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-bom</artifactId>
        <version>${rpm4j.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-scheduler</artifactId> <!-- brings rpm-repo, rpm-graph and rpm-core -->
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-verify</artifactId>
    </dependency>
    <dependency>
      <groupId>org.rpm4j</groupId>
      <artifactId>rpm-installed</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId> <!-- only for the examples' own @NullMarked -->
      <version>1.0.1</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
