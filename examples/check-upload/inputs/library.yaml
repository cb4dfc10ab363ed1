name: library
version: 1.0.0
license: Apache-2.0
contents:
  - {type: symlink, src: libdemo.so.1, dst: /usr/lib/libdemo.so}
