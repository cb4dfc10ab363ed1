name: rival
version: 1.0.0
license: Apache-2.0
contents:
  - {type: symlink, src: librival.so, dst: /usr/lib/libdemo.so}
