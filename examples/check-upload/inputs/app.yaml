name: app
version: 1.0.0
license: Apache-2.0
depends: [library >= 1]
