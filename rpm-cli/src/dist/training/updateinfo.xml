<updates>
  <update type="security">
    <id>SAMPLE-1</id>
    <issued date="2024-01-01 00:00:00"/>
    <pkglist><collection><package name="hello" epoch="2" version="2" release="1" arch="noarch"/></collection></pkglist>
  </update>
</updates>
