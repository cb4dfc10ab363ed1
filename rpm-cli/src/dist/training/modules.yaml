---
document: modulemd
version: 2
data:
  name: tools
  stream: "1"
  version: 1
  context: c0ffee
  arch: noarch
  dependencies: [{requires: {platform: [el9]}}]
  profiles: {common: {rpms: [tool]}}
  artifacts: {rpms: ["tool-0:1-1.noarch"]}
---
document: modulemd
version: 2
data:
  name: tools
  stream: "2"
  version: 1
  context: c0ffee
  arch: noarch
  dependencies: [{requires: {platform: [el9]}}]
  artifacts: {rpms: ["tool-0:2-1.noarch"]}
---
document: modulemd-defaults
version: 1
data: {module: tools, stream: "1"}
