board: voice-midi
steps:
  - tone: {into: mic, frequency: 220Hz}
  - expect: {from: synth, note_on: A3, within: 600ms}
