# A starter board for your own Cortex-M firmware. Copy this file to change it; docs/cpus.md describes the chip.
format: 1
description: Cortex-M starter board with a terminal, eight LEDs and a button
firmware: cortex-m/hello

parts:
  clock: {type: oscillator, frequency: 16MHz, pins: {OUT: CLK}}
  cpu:
    type: Cortex-M
    core: M3
    flash_base: 0
    flash_size: 256K
    ram_base: $20000000
    ram_size: 64K
    pins:
      CLK RESET TXD RXD: CLK RESET TXD RXD
      P0..P7: LED0..LED7
      P8: BUTTON
  reset: {type: button, pins: {OUT: RESET}}
  button: {type: button, pins: {OUT: BUTTON}}
  pullups: {type: pullup, pins: {P1 P2: RESET BUTTON, P3..P10: LED0..LED7}}
  leds: {type: led_bar, pins: {K0..K7: LED0..LED7}}
  terminal: {type: terminal, baud: 115200, pins: {RX TX: TXD RXD}}
