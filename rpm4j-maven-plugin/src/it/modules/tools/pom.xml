<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.rpm4j.it</groupId>
  <version>2.1-SNAPSHOT</version>
  <artifactId>tools</artifactId>
  <packaging>rpm</packaging>
  <build>
    <plugins>
      <plugin>
        <groupId>org.rpm4j</groupId>
        <artifactId>rpm4j-maven-plugin</artifactId>
        <version>1.2.0</version>
        <extensions>true</extensions>
        <configuration>
          <epoch>2</epoch>
          <format>v4</format>
          <packager>${unset.name}</packager>
          <suggests><suggest>a, b</suggest></suggests>
          <signKey>../signing.key</signKey>
          <passphraseServerId>signing</passphraseServerId>
          <requires><require>demo = ${project.version}-${rpm4j.release}</require></requires>
          <changelog><change><date>2026-01-31</date><author>Example</author><text>- First</text></change></changelog>
          <defaultOwner>demo</defaultOwner>
          <files>
            <file><source>src/tree</source><target>/opt/tools</target><excludes><exclude>**/*.bak</exclude></excludes></file>
            <file><source>src/tree/tools.conf</source><target>/opt/tools/</target><type>NoReplace</type><mode>640</mode></file>
            <file><source>src/post.sh</source><target>/usr/sbin/</target><owner>-</owner><mode>755</mode><directoryMode>750</directoryMode></file>
            <file><source>src/post.sh</source><target>/srv/tools/</target><mode>755</mode><ownDirectories>true</ownDirectories></file>
            <file><source>src/*.sh</source><target>/usr/bin</target><mode>755</mode><owner>root</owner></file>
          </files>
          <service><unit>src/worker.service</unit><noreplace>true</noreplace></service>
          <scriptlets>
            <scriptlet><phase>POST</phase><file>src/post.sh</file><requires><require>demo</require></requires></scriptlet>
          </scriptlets>
          <triggers>
            <trigger><type>triggerin</type><conditions><condition>demo</condition></conditions><text>echo</text></trigger>
          </triggers>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
