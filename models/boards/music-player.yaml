# Duffett's song player (2015). The paper names no chip and no pins; what is assumed is at the end.
format: 1
description: MSP430 song player with six buttons, an LED and a speaker behind a volume pot
firmware: music-player/player
binary_base: $C000

parts:
  # Stands for the chip's own DCO: what it really gives at its 1 MHz calibration.
  clock: {type: oscillator, frequency: 1MHz, pins: {OUT: DCO}}
  cpu:
    type: MSP430G2553
    pins:
      DCO RST: DCO RST
      P1.0..P1.7: LED TONE RESTART PLAY SLOWER FASTER SONG1 SONG2
  pullup: {type: pullup, resistance: 47k, pins: {P1: RST}}
  reset: {type: button, pins: {OUT: RST}}

  # These lead to ground, and the firmware turns the chip's own pull-ups on. Their contacts bounce.
  restart: {type: key, pins: {OUT: RESTART}}
  play: {type: key, pins: {OUT: PLAY}}
  slower: {type: key, pins: {OUT: SLOWER}}
  faster: {type: key, pins: {OUT: FASTER}}
  song1: {type: key, pins: {OUT: SONG1}}
  song2: {type: key, pins: {OUT: SONG2}}

  led: {type: led, pins: {A: LED}}
  volume: {type: potentiometer, position: 50%, pins: {IN: TONE, OUT: WIPER}}
  speaker: {type: speaker, pins: {IN: WIPER}}

# Assumed:
# - The paper's 1 MHz clock, its port 1 and its 8 ms watchdog interval fit an MSP430G2553. The wiring is ours.
# - Its second song is not in the public domain, so Beethoven stands in.
