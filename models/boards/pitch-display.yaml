# Lee, Sivan and Lo, "Pitch Detection" (2005). What is assumed is at the end.
format: 1
description: FPGA pitch plotter with an AK4565 codec, shared SRAM, an RV32 soft CPU and a video frame buffer
firmware: pitch-display/plotter

parts:
  clock: {type: oscillator, frequency: 50MHz, pins: {OUT: CLK}}
  audio_clock: {type: oscillator, frequency: 11.2896MHz, pins: {OUT: MCLK}}
  reset: {type: button, pins: {OUT: RESET}}
  pullups: {type: pullup, pins: {P1: RESET}}

  mic: {type: microphone, full_scale: 700mV, pins: {OUT: MIC}}
  codec:
    type: AK4565
    pins:
      INTL1 PDN: MIC RESET
      INTR1 INTL0 INTR0 EXTL EXTR LIN RIN: GND
      MCLK BCLK LRCK SDTO0: MCLK BCLK LRCK SDTO
      CSN CCLK CDTI: CSN CCLK CDTI

  # In the FPGA. The CPU's flash and RAM stand for its block RAM.
  cpu:
    type: RV32
    pins: {CLK RESET IRQ2 BUS: CLK RESET BLOCK_IRQ OPB}
  capture:
    type: audio_capture
    bus: cpu
    base: $40010000
    buffer: $60000000
    advance: sample  # `clock` is the fault in the paper's VHDL
    pins:
      MCLK BCLK LRCK SDTO: MCLK BCLK LRCK SDTO
      CSN CCLK CDTI IRQ: CSN CCLK CDTI BLOCK_IRQ

  sram: {type: bus_ram, bus: cpu, base: $60000000, size: 512K, wait_states: 3}
  display: {type: frame_buffer, bus: cpu, base: $50000000, width: 1280, height: 480}

# Assumed:
# - The CPU is an RV32, since no MicroBlaze compiler is packaged. The OPB is a bus of transactions. The addresses, the
#   block interrupt and the registers of `capture` are ours, and so is the picture's size.
# - MCLK has an oscillator of its own, for the 44.1 kHz of the paper's text. Its VHDL comments say 48.8 kHz.
# - `capture` waits 4,224 frames for the codec. The VHDL waits 32,768 (capture.start_up). It halves each sample, as in
#   the paper.
# - The control word is printed one bit short. We take it to select INT1, and put the microphone there, at 700 mV for 0
#   dBFS.
# - The CPU reads the SRAM with three wait states, and never waits for a write.
# - The codec's registers and gain table are from second-hand sources. It is taken to ignore control words during
#   start-up.
