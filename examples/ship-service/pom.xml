<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>greeter</artifactId>
  <version>1.0</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
      </plugin>
      <plugin>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-maven-plugin</artifactId>
        <version>1.2.0</version>
        <executions><execution><goals><goal>package</goal></goals></execution></executions>
        <configuration>
          <!-- For the goal package. -->
          <requires><require>java-17-headless</require></requires>
          <files>
            <file><artifact>true</artifact><dependencies>true</dependencies><target>/usr/share/greeter</target></file>
            <file><source>inputs/greeter.env</source><target>/etc/sysconfig/greeter</target><type>noreplace</type></file>
          </files>
          <service>
            <user>greeter</user>
            <exec>/usr/bin/java -cp /usr/share/greeter/* org.rpm4j.examples.Greeter</exec>
          </service>
          <signKey>../../testdata/signing/rsa.key</signKey>

          <!-- For the goal image. -->
          <tags><tag>greeter:${project.version}</tag></tags>
          <user>greeter</user>
          <entrypoint>
            <word>/usr/bin/java</word>
            <word>-cp</word><word>/usr/share/greeter/*</word>
            <word>org.rpm4j.examples.Greeter</word>
          </entrypoint>
          <sbomFile>target/greeter.cdx.json</sbomFile>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
