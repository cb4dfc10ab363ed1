<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.rpm4j.it</groupId>
  <version>2.1-SNAPSHOT</version>
  <artifactId>unknown</artifactId>
  <packaging>pom</packaging>
  <build>
    <plugins>
      <plugin>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-maven-plugin</artifactId>
        <version>1.2.0</version>
        <executions><execution><goals><goal>package</goal></goals></execution></executions>
        <configuration>
          <mappings/>
          <epock>1</epock>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
