# A starter board for your own PIC18F4520 firmware. Copy this file to change it; docs/cpus.md describes the chip.
format: 1
description: PIC18F4520 starter board with a 20 MHz crystal and a serial port
firmware: pic18f4520/hello

parts:
  clock: {type: crystal, frequency: 20MHz, pins: {X1 X2: OSC1 OSC2}}
  cpu:
    type: PIC18F4520
    pins:
      OSC1 OSC2 MCLR: OSC1 OSC2 MCLR
      RA0..RA5: RA0..RA5
      RB0..RB7: RB0..RB7
      RC0..RC7: RC0..RC7
      RD0..RD7: RD0..RD7
      RE0..RE2: RE0..RE2
  reset: {type: button, pins: {OUT: MCLR}}
  pullups: {type: pullup, resistance: 10k, pins: {P1 P2: MCLR RC6}}
  terminal: {type: terminal, baud: 9600, pins: {RX TX: RC6 RC7}}
