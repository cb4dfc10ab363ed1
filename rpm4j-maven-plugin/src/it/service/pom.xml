<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.rpm4j.it</groupId>
  <artifactId>demo</artifactId>
  <version>1.2-SNAPSHOT</version>
  <packaging>pom</packaging>
  <licenses><license><name>MIT</name></license></licenses>
  <properties>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
  </properties>
  <build>
    <plugins>
      <plugin>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-maven-plugin</artifactId>
        <version>1.2.0</version>
        <executions><execution><goals><goal>package</goal><goal>createrepo</goal></goals></execution></executions>
        <configuration>
          <requires><require>java-17-headless</require></requires>
          <files>
            <file><source>target/${project.build.finalName}.jar</source><target>/usr/share/demo/demo.jar</target></file>
            <file><source>src/demo</source><target>/usr/bin/demo</target><mode>755</mode></file>
            <file><source>src/demo.service</source><target>/usr/lib/systemd/system/</target></file>
          </files>
          <scripts>
            <post>systemctl daemon-reload || :</post>
          </scripts>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
