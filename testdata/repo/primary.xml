<?xml version="1.0" encoding="UTF-8"?>
<metadata xmlns="http://linux.duke.edu/metadata/common" xmlns:rpm="http://linux.duke.edu/metadata/rpm" packages="11">
  <package type="rpm">
    <name>app</name><arch>x86_64</arch><version epoch="0" ver="2.1" rel="1"/><summary>An application</summary>
    <location href="app-2.1-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>app-2.1-1.src.rpm</rpm:sourcerpm>
      <rpm:provides><rpm:entry name="app" flags="EQ" epoch="0" ver="2.1" rel="1"/></rpm:provides>
      <rpm:requires><rpm:entry name="shell"/><rpm:entry name="zlib" flags="GE" epoch="0" ver="1.2"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>app</name><arch>src</arch><version epoch="0" ver="2.1" rel="1"/><summary>An application</summary>
    <location href="app-2.1-1.src.rpm"/>
    <format>
      <rpm:requires><rpm:entry name="compiler"/><rpm:entry name="zlib-devel"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>compiler</name><arch>x86_64</arch><version epoch="0" ver="12" rel="1"/><summary>A compiler</summary>
    <location href="compiler-12-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>compiler-12-1.src.rpm</rpm:sourcerpm>
      <rpm:provides><rpm:entry name="compiler" flags="EQ" epoch="0" ver="12" rel="1"/></rpm:provides>
      <rpm:requires><rpm:entry name="libc"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>compiler</name><arch>src</arch><version epoch="0" ver="12" rel="1"/><summary>A compiler</summary>
    <location href="compiler-12-1.src.rpm"/>
    <format>
      <rpm:requires><rpm:entry name="compiler"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>libc</name><arch>x86_64</arch><version epoch="0" ver="2.36" rel="1"/><summary>The C library</summary>
    <location href="libc-2.36-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>libc-2.36-1.src.rpm</rpm:sourcerpm>
      <rpm:provides><rpm:entry name="libc" flags="EQ" epoch="0" ver="2.36" rel="1"/></rpm:provides>
      <rpm:requires><rpm:entry name="shell"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>libc</name><arch>src</arch><version epoch="0" ver="2.36" rel="1"/><summary>The C library</summary>
    <location href="libc-2.36-1.src.rpm"/>
    <format>
      <rpm:requires><rpm:entry name="compiler"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>shell</name><arch>x86_64</arch><version epoch="0" ver="5.2" rel="1"/><summary>A shell</summary>
    <location href="shell-5.2-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>shell-5.2-1.src.rpm</rpm:sourcerpm>
      <rpm:provides><rpm:entry name="shell" flags="EQ" epoch="0" ver="5.2" rel="1"/></rpm:provides>
      <rpm:requires><rpm:entry name="libc"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>shell</name><arch>src</arch><version epoch="0" ver="5.2" rel="1"/><summary>A shell</summary>
    <location href="shell-5.2-1.src.rpm"/>
    <format>
      <rpm:requires><rpm:entry name="compiler"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>zlib</name><arch>x86_64</arch><version epoch="0" ver="1.3" rel="1"/><summary>A compression library</summary>
    <location href="zlib-1.3-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>zlib-1.3-1.src.rpm</rpm:sourcerpm>
      <rpm:provides><rpm:entry name="zlib" flags="EQ" epoch="0" ver="1.3" rel="1"/></rpm:provides>
      <rpm:requires><rpm:entry name="libc"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>zlib</name><arch>src</arch><version epoch="0" ver="1.3" rel="1"/><summary>A compression library</summary>
    <location href="zlib-1.3-1.src.rpm"/>
    <format>
      <rpm:requires><rpm:entry name="compiler"/></rpm:requires>
    </format>
  </package>
  <package type="rpm">
    <name>zlib-devel</name><arch>x86_64</arch><version epoch="0" ver="1.3" rel="1"/><summary>Its headers</summary>
    <location href="zlib-devel-1.3-1.x86_64.rpm"/>
    <format>
      <rpm:sourcerpm>zlib-1.3-1.src.rpm</rpm:sourcerpm>
      <rpm:provides><rpm:entry name="zlib-devel" flags="EQ" epoch="0" ver="1.3" rel="1"/></rpm:provides>
      <rpm:requires><rpm:entry name="zlib"/></rpm:requires>
    </format>
  </package>
</metadata>
