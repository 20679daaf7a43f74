%YAML 1.2
---
board: voice-midi  # remark
base: &base {seed: 010, on: no}
set:
  <<: *base
  "cpu.engine": 'exact'
steps:
  - send: {text: "a\r\x41\u00e9", bytes: [1, ~]}
  - reset
  - |
    text
  - !!str >-
      folded
...
