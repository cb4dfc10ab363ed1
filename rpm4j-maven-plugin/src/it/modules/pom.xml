<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.rpm4j.it</groupId>
  <version>2.1-SNAPSHOT</version>
  <artifactId>all</artifactId>
  <packaging>pom</packaging>
  <modules><module>library</module><module>demo</module><module>tools</module><module>image</module></modules>
</project>
