board: board.yaml
steps:
  - expect: {voltage: LAMP, above: 1V, within: 6ms}
  - hold: hold
  - never: {voltage: LAMP, above: 1.1V, for: 10ms}
  - release: hold
  - expect: {net: DONE, is: low, within: 16ms}
  - expect: {voltage: LAMP, equals: 3.92V}
