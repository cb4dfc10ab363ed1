<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0">
  <files>
    <file>
      <source>src/dist/rpm4j</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../LICENSE</source>
    </file>
    <!-- The launcher queries it once, to learn which classes to archive. -->
    <file>
      <source>../testdata/packages/signed/rsa2048.rpm</source>
      <outputDirectory>lib</outputDirectory>
      <destName>sample.rpm</destName>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
    </dependencySet>
  </dependencySets>
</component>
