# A starter board for your own 8051 firmware. Copy this file to change it; docs/cpus.md describes it.
format: 1
description: 8052 starter board with 64 KiB of code, 32 KiB of external RAM and a serial port
firmware: sbc8052/hello

parts:
  clock: {type: crystal, frequency: 11.0592MHz, pins: {X1 X2: XTAL1 XTAL2}}
  cpu:
    type: AT89S52
    pins:
      XTAL1 XTAL2 RST ALE PSEN: XTAL1 XTAL2 RST ALE PSEN
      EA: VCC  # The first 8 KiB of code are in the chip's flash. With GND they too come from the EPROM.
      P0.0..P0.7: AD0..AD7
      P2.0..P2.7: A8..A15
      P3.0 P3.1 P3.6 P3.7: RXD TXD WR RD
  reset: {type: button, to: VCC, pins: {OUT: RST}}
  pullups: {type: pullup, resistance: 10k, pins: {P1..P8: AD0..AD7}}

  latch: {type: 74LS573, pins: {D1..D8: AD0..AD7, Q1..Q8: A0..A7, LE OE: ALE GND}}
  rom: {type: 27C512, pins: {A0..A15: A0..A15, DQ0..DQ7: AD0..AD7, CE OE: GND PSEN}}
  ram: {type: 62256, pins: {A0..A14: A0..A14, DQ0..DQ7: AD0..AD7, CE OE WE: A15 RD WR}}

  terminal: {type: terminal, baud: 9600, pins: {RX TX: TXD RXD}}
