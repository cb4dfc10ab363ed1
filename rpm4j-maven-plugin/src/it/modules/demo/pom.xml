<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.rpm4j.it</groupId>
  <version>2.1-SNAPSHOT</version>
  <artifactId>demo</artifactId>
  <dependencies>
    <dependency><groupId>org.rpm4j.it</groupId><artifactId>library</artifactId><version>2.1-SNAPSHOT</version></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-maven-plugin</artifactId>
        <version>1.2.0</version>
        <executions><execution><goals><goal>package</goal></goals></execution></executions>
        <configuration>
          <requires><require>java-17-headless</require></requires>
          <files>
            <file><artifact>true</artifact><dependencies>true</dependencies><target>/usr/share/demo</target></file>
            <file><source>src/demo.conf</source><target>/etc/</target><type>noreplace</type></file>
            <file><type>dir</type><target>/var/lib/demo</target><owner>demo</owner><group>demo</group></file>
          </files>
          <service>
            <user>demo</user>
            <exec>/usr/bin/java -cp /usr/share/demo/* org.example.Main</exec>
          </service>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
