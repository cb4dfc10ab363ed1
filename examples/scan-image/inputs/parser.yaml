name: parser
version: $VERSION
license: Apache-2.0
arch: amd64
