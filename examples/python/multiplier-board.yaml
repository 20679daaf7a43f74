description: A 68000 with a multiplier that is written in Python, in own_part.py
parts:
  clock: {type: oscillator, frequency: 8MHz, pins: {OUT: CLK}}
  cpu:
    type: MC68000
    pins: {CLK RESET HALT: CLK RESET HALT, VPA BERR BR BGACK IPL0..IPL2: VCC}
  ram: {type: memory_region, bus: cpu, base: 0, size: 16K}
  pullups: {type: pullup, pins: {P1..P4: DTACK RESET HALT SELECTED}}
  decoder: {type: address_decoder, bus: cpu, base: $4000, size: 8, pins: {CS: SELECT}}
  acknowledge: {type: 74LS05, pins: {1A 1Y: SELECT SELECTED, 2A 2Y: SELECTED DTACK}}
  multiplier: {type: Multiplier, delay: 20us, pins: {CS RW BUSY: SELECT RW BUSY, A0 A1: A1 A2, D0..D7: D0..D7}}
