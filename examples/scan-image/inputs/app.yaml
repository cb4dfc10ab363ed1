name: app
version: 1.0.0
license: Apache-2.0
arch: amd64
depends: [parser]
contents:
  - {src: inputs/os-release, dst: /etc/os-release}
