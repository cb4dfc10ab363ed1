<?xml version="1.0" encoding="UTF-8"?>
<!-- Defines <packaging>rpm</packaging>. -->
<component-set>
  <components>
    <component>
      <role>org.apache.maven.lifecycle.mapping.LifecycleMapping</role>
      <role-hint>rpm</role-hint>
      <implementation>org.apache.maven.lifecycle.mapping.DefaultLifecycleMapping</implementation>
      <configuration>
        <lifecycles>
          <lifecycle>
            <id>default</id>
            <phases>
              <process-resources>org.apache.maven.plugins:maven-resources-plugin:3.3.1:resources</process-resources>
              <package>org.rpm4j:rpm4j-maven-plugin:package</package>
              <install>org.apache.maven.plugins:maven-install-plugin:3.1.4:install</install>
              <deploy>org.apache.maven.plugins:maven-deploy-plugin:3.1.4:deploy</deploy>
            </phases>
          </lifecycle>
        </lifecycles>
      </configuration>
    </component>
  </components>
</component-set>
