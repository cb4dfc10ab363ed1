name: platform
version: 1.0.0
license: Apache-2.0
arch: amd64
provides: [java-17-headless, /bin/sh, /usr/sbin/useradd]
contents:
  - {src: inputs/java, dst: /usr/bin/java, file_info: {mode: 0755}}
