<?xml version="1.0" encoding="UTF-8"?>
<updates>
  <update type="security">
    <id>DEMO-2026:7</id>
    <severity>Important</severity>
    <references><reference type="cve" id="CVE-0000-0007"/></references>
    <pkglist><collection><package name="parser" version="2.0.1" release="1" arch="x86_64"/></collection></pkglist>
  </update>
</updates>
