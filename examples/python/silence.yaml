description: Silence gives no note.
board: voice-midi
steps:
  - never: {from: synth, note_on: any, for: 400ms}
