# After O. Glamocanin, "Digital keyboard" (University of Novi Sad). What is assumed is at the end.
format: 1
description: 8051 wavetable keyboard with 13 keys, a DAC and a speaker (Glamocanin)
firmware: keyboard/synth

parts:
  clock: {type: crystal, frequency: 18.432MHz, pins: {X1 X2: XTAL1 XTAL2}}
  cpu:
    type: AT89S51
    pins:
      XTAL1 XTAL2 RST EA: XTAL1 XTAL2 RST VCC
      P0.0..P0.7: KEY0..KEY7
      P2.7..P2.4 P2.2: KEY8..KEY12
      P1.0..P1.7: SAMPLE0..SAMPLE7
  reset: {type: button, to: VCC, pins: {OUT: RST}}
  reset_pulldown: {type: pulldown, resistance: 8.2k, pins: {P1: RST}}

  # Keys are active low. 38% of the supply is the 1.9 V that the ports take for a high.
  pullups: {type: pullup, resistance: 10k, pins: {P1..P13: KEY0..KEY12}}
  C4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY0}}
  C#4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY1}}
  D4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY2}}
  D#4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY3}}
  E4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY4}}
  F4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY5}}
  F#4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY6}}
  G4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY7}}
  G#4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY8}}
  A4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY9}}
  A#4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY10}}
  B4: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY11}}
  C5: {type: key, capacitance: 1uF, threshold: 38%, pins: {OUT: KEY12}}

  # The offset is the current of code $7F, which makes the code offset binary: $00 to $FE give -2.48 V to 2.48 V.
  dac: {type: DAC0800, reference: 2mA, pins: {B8..B1: SAMPLE0..SAMPLE7, IOUT: DAC_CURRENT}}
  converter: {type: current_to_voltage, feedback: 2.5k, offset: 0.9921875mA, pins: {IN: DAC_CURRENT, OUT: DAC_OUT}}
  filter: {type: rc_low_pass, resistance: 1k, capacitance: 15nF, pins: {IN: DAC_OUT, OUT: FILTER_OUT}}
  amp: {type: LM386, gain: 20, volume: 3%, pins: {IN: FILTER_OUT, OUT: AMP_OUT}}
  coupling: {type: coupling_capacitor, capacitance: 250uF, load: 8, pins: {IN: AMP_OUT, OUT: SPEAKER}}
  speaker: {type: speaker, full_scale: 4V, pins: {IN: SPEAKER}}

# Assumed:
# - The paper gives no component values, so all are ours. The amplifier and its capacitor are those of the LM386's
#   datasheet.
# - A key bounces for 5 ms. Its capacitor hides that, and delays the release by 5 to 10 ms; A4.capacitance=0 takes it
#   off.
# - The power-on capacitor is left out, so the program starts at once.
