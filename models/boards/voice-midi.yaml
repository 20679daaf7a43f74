# After T. R. Gault, "A voice operated musical instrument" (University of Louisville, 2007).
# What is assumed is at the end. Nets are active low unless they end in _P.
format: 1
description: 68000 voice-to-MIDI instrument (Gault, 2007)
firmware: voice-midi/tracker

parts:
  clock: {type: oscillator, frequency: 8MHz, pins: {OUT: CLK}}
  cpu:
    type: MC68000
    pins:
      CLK: CLK
      E: E
      A1..A16: A1..A16
      D0..D15: D0..D15
      FC0..FC2: FC0..FC2
      AS UDS LDS RW VMA: AS UDS LDS RW VMA
      DTACK VPA BERR BR BGACK: DTACK VPA BERR BR BGACK
      IPL0 IPL1 IPL2: FS IPL1 IPL2
      RESET HALT: RESET
  pullups:
    type: pullup
    pins: {P1..P7: BERR BR BGACK IPL1 IPL2 RATE_SELECT TIMER_MR}

  # Reset
  reset: {type: button, pins: {OUT: RESET_SW}}
  reset_rc: {type: rc_reset, resistance: 15k, capacitance: 47uF, pins: {SW: RESET_SW, OUT: RESET_CAP}}
  inverters:
    type: 74LS14
    rising_threshold: 1.5V
    pins:
      1A 1Y: RESET_CAP RESET_P
      2A 2Y: RESET_P RESET
      3A 3Y: RW OE
      4A 4Y: AS AS_P
      5A 5Y: VMA VMA_P

  # Address decoding and acknowledges
  iack_nand: {type: 74LS20, pins: {1A 1B 1C 1D 1Y: FC0 FC1 FC2 AS_P IACK}}
  mrst_and: {type: 74LS08, pins: {1A 1B 1Y: IACK RESET IACK_MRST}}
  decoder_even:
    type: 74LS138
    pins: {A B C: A14..A16, G1 G2A G2B: IACK_MRST UDS AS, Y0..Y2: SERAM SADC SSCI}
  decoder_odd:
    type: 74LS138
    pins: {A B C: A14..A16, G1 G2A G2B: IACK_MRST LDS AS, Y0..Y2: SORAM SLATCH SMIDI}
  acknowledge_and:
    type: 74LS21
    pins:
      1A 1B 1C 1D 1Y: SERAM SORAM SADC SLATCH DTACK
      2A 2B 2C 2D 2Y: SSCI SMIDI IACK_MRST VCC VPA
  strobe_nor:
    type: 74LS02
    pins:
      1A 1B 1Y: OE SADC ADC_OE_P
      2A 2B 2Y: RW SADC ADC_START_P
      3A 3B 3Y: CLK SLATCH LATCH_CLK_P

  # Memory
  ram_even: {type: DS1225, pins: {A0..A12: A1..A13, DQ0..DQ7: D8..D15, CE OE WE: SERAM OE RW}}
  ram_odd: {type: DS1225, pins: {A0..A12: A1..A13, DQ0..DQ7: D0..D7, CE OE WE: SORAM OE RW}}

  # LEDs
  latch: {type: 74LS273, pins: {D1..D8: D0..D7, Q1..Q8: LED0..LED7, CLK CLR: LATCH_CLK_P RESET}}
  leds: {type: led_bar, pins: {K0..K7: LED0..LED7}}

  # Sampling interrupt: E / 16 / (switches + 1)
  sample_divider: {type: 74LS393, pins: {1A 1CLR 1QD: E GND ICLK, 2A 2CLR: GND}}
  dip: {type: dip_switch, closed: 49, to: VCC, pins: {S0..S7: PRESET0..PRESET7}}
  dip_pulldowns: {type: pulldown, pins: {P1..P8: PRESET0..PRESET7}}
  sample_timer:
    type: 74HC40103
    pins: {CP TE MR PL: ICLK GND TIMER_MR RESET, TC PE: FS, P0..P7: PRESET0..PRESET7}

  # Voice input
  mic: {type: microphone, full_scale: 200mV, pins: {OUT: MIC}}
  amp: {type: LM386, gain: 100, pins: {IN: MIC, OUT: AMP_OUT}}
  coupling: {type: coupling_capacitor, capacitance: 250uF, load: 138, pins: {IN: AMP_OUT, OUT: FILTER_IN}}
  filter:
    type: lc_ladder
    source: 51.7
    l1: 11.29mH
    r1: 6.71
    c1: 11.45uF
    l2: 39.3mH
    r2: 21.78
    c2: 11.45uF
    l3: 11.35mH
    r3: 6.74
    load: 51.5
    pins: {IN: FILTER_IN, OUT: FILTER_OUT}
  rectifier: {type: rectifier, pins: {IN: FILTER_OUT, OUT: MICAMP}}
  adc:
    type: ADC0809
    pins:
      IN0 REFP REFN: MICAMP VCC GND
      ADDA ADDB ADDC: A1 GND GND
      START ALE: ADC_START_P
      OE CLK: ADC_OE_P E
      D0..D7: D8..D15

  # Terminal
  bit_rate: {type: MC14411, pins: {RSA RSB: RATE_SELECT, RESET: RESET, F1: SCI_CLK}}
  acia_terminal:
    type: MC68B50
    pins:
      D0..D7: D8..D15
      CS0 CS1 CS2 RS RW E: VMA_P VMA_P SSCI A1 RW E
      TXCLK RXCLK: SCI_CLK
      CTS DCD: GND
      TXD RXD: SCI_TXD SCI_RXD
  rs232: {type: MAX232, pins: {T1IN T1OUT: SCI_TXD RS232_OUT, R1IN R1OUT: RS232_IN SCI_RXD}}
  terminal: {type: terminal, baud: 38400, pins: {RXD TXD: RS232_OUT RS232_IN}}

  # MIDI
  midi_divider: {type: 74LS393, pins: {1A 1QD 2A: CLK MIDI_CLK MIDI_CLK, 1CLR 2CLR: GND}}
  acia_midi:
    type: MC68B50
    pins:
      D0..D7: D0..D7
      CS0 CS1 CS2 RS RW E: VMA_P VMA_P SMIDI A1 RW E
      TXCLK RXCLK: MIDI_CLK
      CTS DCD: GND
      TXD RXD: MIDI_TXD VCC
  midi_out: {type: current_loop, pins: {IN: MIDI_TXD, LOOP: MIDI_LOOP}}
  opto: {type: optocoupler, pins: {LOOP: MIDI_LOOP, OUT: SYNTH_RXD}}
  synth: {type: midi_sink, pins: {RX: SYNTH_RXD}}

# Assumed:
# - The ADC is on even bytes. Section 3.1.2 has it on odd ones; 3.1.6, 3.1.10 and the programs agree with this. ALE is
#   tied to START, and a conversion takes 64 to 72 clocks.
# - The microphone's full scale is 200 mV, as the paper's oscilloscope pictures are missing.
# - The LM386 has a gain of 20 to 200, rests at 2.5 V and clips 0.6 V from each rail. The paper treats it as an op-amp,
#   which the datasheet does not allow. The coupling capacitor is the datasheet's, since the rectifier needs a signal
#   around 0 V.
# - The rectifier is ideal. The filter passes about 0.8 V at most, of which a silicon diode would leave little. The ADC
#   so sees peaks of about 40 counts. The paper's bad inductor is filter.l2=15.3mH with filter.r2=95.46.
# - The 74LS14 switches at 1.5 V and draws no current, which gives the paper's calculated reset of 251 ms. It measured
#   about 170 ms, with its supply's ramp. The button shorts the capacitor.
# - A second 74LS393 divides E by 16; the paper names no chip.
# - A read of the latch's address clocks it too, with the floating bus: section 5.3.3 saw reads change the LEDs.
# - The 6850 sinks the MIDI loop's 5 mA itself, and MIDI IN is idle. The synthesiser's optocoupler is on at 2 mA after
#   1 us, and off after 2 us.
# - A pull-up or buffer that only a figure showed is not here.
