<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.rpm4j.it</groupId>
  <version>2.1-SNAPSHOT</version>
  <artifactId>image</artifactId>
  <packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>org.rpm4j.it</groupId><artifactId>demo</artifactId><version>2.1-SNAPSHOT</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-maven-plugin</artifactId>
        <version>1.2.0</version>
        <executions><execution><goals><goal>image</goal></goals></execution></executions>
        <configuration><projectPackages>true</projectPackages></configuration>
      </plugin>
    </plugins>
  </build>
</project>
