description: an 8052 with a fader in the upper half of its external memory
firmware: fade.hex

parts:
  clock: {type: crystal, frequency: 12MHz, pins: {X1 X2: XTAL1 XTAL2}}
  cpu:
    type: AT89S52
    pins:
      XTAL1 XTAL2 RST EA: XTAL1 XTAL2 GND VCC
      P0.0..P0.7: AD0..AD7
      P1.0 P1.1 P2.7 P3.6 P3.7: DONE BUSY A15 WR RD
  pullups: {type: pullup, resistance: 10k, pins: {P1..P8: AD0..AD7}}
  hold_pullup: {type: pullup, pins: {P1: HOLD}}
  hold: {type: button, pins: {OUT: HOLD}}
  fader: {type: fader, pins: {D0..D7: AD0..AD7, CS RD WR HOLD BUSY OUT: A15 RD WR HOLD BUSY LAMP}}
