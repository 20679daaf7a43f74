# After A. Guillen and A. Russell, "MIDI Sound Module" (Harvey Mudd College, 2009).
# What is assumed is at the end.
format: 1
description: PIC18 and FPGA MIDI sound module, with a PC that serves its samples (Guillen and Russell, 2009)
firmware: sound-module/module

parts:
  clock: {type: hcmos_oscillator, frequency: 20MHz, pins: {OUT: CLK}}
  reset: {type: button, pins: {OUT: RESET}}
  pullups: {type: pullup, resistance: 10k, pins: {P1 P2: RESET TO_PC}}

  midi_in: {type: midi_source, pins: {LOOP: MIDI_LOOP}}
  opto: {type: 4N36, pins: {LOOP: MIDI_LOOP, OUT: MIDI_RX}}
  opto_pullup: {type: pullup, resistance: 3.3k, pins: {P1: MIDI_RX}}

  fpga:
    type: sound_module_fpga
    pins:
      CLK RESET_N RX: CLK RESET MIDI_RX
      D0..D7 TOGGLE: BYTE0..BYTE7 NEW_BYTE
      N0..N3 STROBE: NIBBLE0..NIBBLE3 STROBE
      Q0..Q7: SAMPLE0..SAMPLE7
  # The PIC's pins float until its program sets them up.
  pulldowns: {type: pulldown, resistance: 47k, pins: {P1..P5: NIBBLE0..NIBBLE3 STROBE}}

  cpu:
    type: PIC18F4520
    pins:
      OSC1 MCLR: CLK RESET
      RD0..RD7 RC5: BYTE0..BYTE7 NEW_BYTE
      RC0..RC3 RB5: NIBBLE0..NIBBLE3 STROBE
      RC6 RC7: TO_PC FROM_PC
  pc: {type: sample_pc, pins: {RX TX: TO_PC FROM_PC}}

  # 0 to 1.7 V, and then a band from 15 Hz to 20 kHz. The two op-amps are of a TL074.
  dac: {type: DAC0808, reference: 2mA, pins: {A8..A1: SAMPLE0..SAMPLE7, IO: DAC_CURRENT}}
  converter: {type: current_to_voltage, feedback: 850, pins: {IN: DAC_CURRENT, OUT: DAC_OUT}}
  low_pass: {type: rc_low_pass, resistance: 820, capacitance: 10nF, pins: {IN: DAC_OUT, OUT: SMOOTHED}}
  high_pass: {type: rc_high_pass, resistance: 22k, capacitance: 470nF, pins: {IN: SMOOTHED, OUT: FILTER_OUT}}
  follower: {type: non_inverting_amplifier, pins: {IN: FILTER_OUT, OUT: LINE_OUT}}
  speaker: {type: speaker, full_scale: 2V, pins: {IN: LINE_OUT}}

# Assumed:
# - The range of notes, the USB timing, the pull-ups and pull-downs, and the optocoupler's delays. pc.lowest=28 gives a
#   bass guitar's E1 to E4. The paper's pc.sample_rate, 2940Hz, plays 35 cents sharp.
# - The strobe is RB5, as in the paper's listing; its text says PORTE.
# - The filter's values. Nothing removes the images of the 3 kHz steps, as on the original. `speaker` is the line
#   output.
# - The FPGA is configured at once, has 5 V levels, and shares the PIC's clock and reset. Its receiver is 1.2% slow, and
#   starts its divider at each start edge; the paper's runs freely, so its limits differ from ours.
