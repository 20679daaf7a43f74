"""The PIC18F4520's peripherals, against figures from its datasheet."""

import unittest

from command import findings, stream
from pic18 import CYCLE_S, PicTest, assign

SERIAL = "; goto main; include pic18/serial.inc\nmain"
UNLOCK = assign(EECON2=0x55) + assign(EECON2=0xAA) + "; bsf EECON1, WR"
PARK = "\npark bra park"


def holds(*pairs, within="1ms"):
    return [f"expect: {{memory: '{where}', equals: {value}, within: {within}}}" for where, value in pairs]


class Ports(PicTest):
    def test_adcon1_makes_pins_analog_from_an0_up_and_those_read_0(self):
        reads = "".join(assign(ADCON1=pcfg) +
                        f"; movff PORTA, {3 * i}; movff PORTB, {3 * i + 1}; movff PORTE, {3 * i + 2}"
                        for i, pcfg in enumerate([0, 6, 9, 14, 15]))
        ram, _ = self.ram_and_cycles("; setf LATA; setf LATB; setf LATE; clrf TRISA; clrf TRISB; clrf TRISE" + reads)
        self.assertEqual(ram[:15].hex(" ", 3), "10e000 10fb00 10ff06 3eff07 3fff07")

    def test_bit_instructions_on_a_port_write_back_what_the_pins_read(self):
        ram, _ = self.ram_and_cycles("; clrf LATA; clrf TRISA; bsf PORTA, 0; bsf PORTA, 1; movff LATA, 0")
        self.assertEqual(ram[0], 2)

    def test_int0_to_int2_take_their_edges_and_port_b_any_change(self):
        log = "; movff INTCON, POSTINC0; movff INTCON3, POSTINC0; movf PORTB, W; clrf INTCON; clrf INTCON3"
        ram, _ = self.ram_and_cycles("; clrf LATB; clrf TRISB; bcf INTCON2, INTEDG1; lfsr 0, 0x100" + log +
                                     "; lfsr 0, 0" +
                                     assign(LATB=7) + log + "; clrf LATB" + log +
                                     "; bcf INTCON2, RBPU; bsf TRISB, 4; nop; bcf INTCON, RBIF" + log + log)
        self.assertEqual(list(ram[:8]), [2, 2, 0, 1, 1, 0, 0, 0])

    def test_a_level_on_a_free_pin_is_an_edge_too(self):
        self.run_pic("; btfss INTCON, INT0IF; bra $ - 2" + PARK,
                     ["level: {into: RB0, voltage: 0V}", "never: {reaches: park, for: 1ms}",
                      "level: {into: RB0, voltage: 5V}", "expect: {reaches: park, within: 100us}"])

    def test_a_tone_gives_edges_from_when_its_pin_is_made_digital(self):
        source = ("; bra main; org 8; bcf INTCON, INT0IF; incf 0; retfie FAST\nmain clrf 0" + assign(T0CON=0x88) +
                  "; btfss INTCON, TMR0IF; bra $ - 2; setf ADCON1" + assign(INTCON=0x90) + PARK)
        # Timer0 overflows at 13.1 ms.
        self.run_pic(source, ["play: {into: RB0, tone: 1kHz, level: 5V}", "wait: 20.6ms",
                              "expect: {memory: 'D:0', size: byte, equals: 7, within: 1us}"],
                     config={"PBADEN": "ON"}, fill=0)


class Interrupts(PicTest):
    def test_high_interrupts_low_and_each_return_restores_its_own_enable(self):
        ram, _ = self.ram_and_cycles(
            "; goto main; org 8; movff INTCON, POSTINC0; bcf INTCON, INT0IF; retfie"
            "; org 0x18; movff INTCON, POSTINC0; bcf PIR1, TMR1IF; bsf INTCON, INT0IF; nop; nop"
            "; movff INTCON, POSTINC0; retfie"
            "\nmain lfsr 0, 0; bsf RCON, IPEN; clrf IPR1; bsf PIE1, TMR1IE" + assign(INTCON=0xD0) +
            "; bsf PIR1, TMR1IF; nop; nop; movff INTCON, POSTINC0")
        self.assertEqual(ram[:5].hex(" "), "90 12 90 d0 00")

    def test_without_priorities_a_peripheral_needs_peie_and_fast_restores_three_registers(self):
        ram, _ = self.ram_and_cycles(
            "; goto main; org 8; incf 0; clrf PIR1; movlw 0; movlb 0; clrf STATUS; retfie FAST"
            "\nmain bsf PIE1, ADIE; bsf PIR1, ADIF; bsf INTCON, GIE; nop; nop; movff 0, 1" + assign(STATUS=0x1B) +
            "; movlb 3; bsf INTCON, PEIE; nop; nop; movwf 2; movff STATUS, 3; movff BSR, 4")
        self.assertEqual(list(ram[:5]), [1, 0, 0x1B, 0x1B, 3])

    def test_a_flag_that_is_never_cleared_is_a_storm_with_a_name(self):
        run = self.run_pic("; bra main; org 8; retfie\nmain" + assign(T0CON=0xC8, INTCON=0xA0) + PARK, ["wait: 1s"], 1)
        self.assertIn("Timer0 interrupt", findings(run, "interrupt-storm")[0]["message"])


class Timers(PicTest):
    def test_high_bytes_go_through_their_buffers(self):
        ram, _ = self.ram_and_cycles(
            assign(T0CON=0x88, TMR0H=0x12, TMR0L=0xFE) + "; clrf TMR0H; nop; nop; nop; movf TMR0L, W; movff TMR0H, 0" +
            assign(T1CON=0x81, TMR1H=0x34, TMR1L=0xFE) + "; movf TMR1L, W; nop; nop; movff TMR1H, 1; movf TMR1L, W"
            "; movff TMR1H, 2")
        self.assertEqual(ram[:3].hex(), "133435")

    def test_counters_count_their_pins(self):
        ram, _ = self.ram_and_cycles("; clrf LATA; clrf LATC; bcf TRISA, 4; bcf TRISC, 0" +
                                     assign(T0CON=0xF8, T1CON=3, TMR0L=0) +
                                     "; btg LATA, 4; btg LATC, 0" * 9 + "; movff TMR0L, 0; movff TMR1L, 1")
        self.assertEqual(list(ram[:2]), [4, 5])

    def test_pwm_has_the_period_and_the_ten_bit_duty_of_equations_15_1_and_15_2(self):
        source = "; bcf TRISC, 1" + assign(PR2=249, CCPR2L=62, CCP2CON=0x2C, T2CON=0x05) + PARK
        self.run_pic(source, ["wait: 1ms", "expect: {frequency: RC1, equals: 5kHz, tolerance: 0.001%}",
                              "expect: {net: RC1, is: low}", "expect: {net: RC1, is: high, for: 49.99us}",
                              "expect: {net: RC1, is: low, within: 20ns}"])

    def test_compare_toggles_its_pin_and_capture_times_it(self):
        wait = "; bcf PIR1, CCP1IF; btfss PIR1, CCP1IF; bra $ - 2"
        ram, _ = self.ram_and_cycles("; bcf LATC, 2; bcf TRISC, 2" + assign(CCP1CON=6, T1CON=1) + "; btg LATC, 2" * 20 +
                                     "; movff CCPR1L, 0" + assign(CCPR1L=100, CCP1CON=2) + "; movff PORTC, 1" + wait +
                                     "; movff PORTC, 2")
        self.assertEqual([ram[0], ram[1] & 4, ram[2] & 4], [14, 0, 4])

    def test_the_special_event_restarts_timer3_and_starts_the_converter(self):
        source = ("; bra main; org 8\ntick bcf PIR1, ADIF; retfie\nmain clrf TMR3H; clrf TMR3L" +
                  assign(ADCON2=0x05, ADCON0=1, CCPR2H=3, CCPR2L=0xE7, CCP2CON=0x0B, T3CON=0x09, PIE1=0x40,
                         INTCON=0xC0))
        self.run_pic(source + PARK, ["measure: {from: tick, to: tick, count: 5, equals: 1000}"])


class Converter(PicTest):
    def test_it_gives_ten_bits_either_way_round_against_either_reference(self):
        def convert(to, **registers):
            return (assign(**registers) + f"; bsf ADCON0, GO; btfsc ADCON0, GO; bra $ - 2; movff ADRESH, {to}"
                    f"; movff ADRESL, {to + 1}")
        self.run_pic("\nagain" + convert(0, ADCON1=0, ADCON2=0x95, ADCON0=0x31) + convert(2, ADCON2=0x15) +
                     convert(4, ADCON1=0x10, ADCON2=0x95) + "; bra again",
                     ["level: {into: RB0, voltage: 1.25V}", "level: {into: RA3, voltage: 4V}", "wait: 1ms",
                      *holds(("D:0", 1), ("D:1", 0), ("D:2", 0x40), ("D:3", 0), ("D:4", 1), ("D:5", 0x40))])

    def test_it_takes_its_acquisition_time_and_11_tad(self):
        _, cycles = self.ram_and_cycles(assign(ADCON2=0x16, ADCON0=3) + "; btfsc ADCON0, GO; bra $ - 2")
        self.assertAlmostEqual(cycles - 4, (4 + 11) * 64 / 4, delta=4)


class Eusart(PicTest):
    ECHO = "\necho btfss PIR1, RCIF; bra echo; movf RCREG, W; rcall put_char; bra echo"

    def echoes(self, setup, baud, line_format="8N1"):
        return self.run_pic(SERIAL + " rcall serial_init" + setup + self.ECHO,
                            ["wait: 1ms", "send: {to: terminal, bytes: 55 00 FF A3}", "wait: 60ms"],
                            set=f"{{terminal.baud: {baud}, terminal.format: {line_format}}}")

    def test_each_formula_of_table_18_1(self):
        for brg16, brgh, n, divisor in (0, 0, 129, 64), (0, 1, 9, 16), (1, 0, 520, 16), (1, 1, 42, 4):
            with self.subTest(brg16=brg16, brgh=brgh):
                baud = 20e6 / divisor / (n + 1)
                run = self.echoes(assign(BAUDCON=brg16 << 3, TXSTA=0x20 | brgh << 2, SPBRGH=n >> 8, SPBRG=n & 255),
                                  baud)
                self.assertEqual((stream(run, "terminal").hex(), run["findings"]), ("5500ffa3", []))
                times = run["streams"]["terminal"]["times_s"]
                self.assertAlmostEqual(times[3] - times[2], 10 / baud, delta=CYCLE_S)

    def test_the_ninth_bit_and_a_framing_error_go_with_their_characters(self):
        source = (SERIAL + " rcall serial_init; lfsr 0, 0; bsf RCSTA, {}\nget btfss PIR1, RCIF; bra get"
                  "; movff RCSTA, POSTINC0; movff RCREG, POSTINC0; bra get")
        for bit, first, second in ("RX9", 0xD1, 0xD0), ("CREN", 0x90, 0x94):
            self.run_pic(source.format(bit), ["wait: 1ms", "send: {to: terminal, bytes: 01 03}", "wait: 3ms",
                                              *holds(("D:0", first), ("D:1", 1), ("D:2", second), ("D:3", 3))],
                         set="{terminal.format: 8E1}")

    def test_auto_baud_measures_a_u(self):
        self.run_pic(SERIAL + " rcall serial_init" + assign(BAUDCON=0x09) + PARK,
                     ["wait: 1ms", "send: {to: terminal, text: U}",
                      "expect: {memory: SPBRG, size: word, equals: 260, tolerance: 1}", *holds(("BAUDCON", 0x48))],
                     set="{terminal.baud: 19200}")

    def test_a_break_is_13_bits_long(self):
        self.run_pic(SERIAL + " rcall serial_init; bsf TXSTA, SENDB; setf TXREG" + PARK,
                     ["expect: {net: RC6, is: low, for: 1351us}", "expect: {net: RC6, is: high, within: 2us}",
                      *holds(("TXSTA", 0x26))])

    def test_a_byte_that_is_written_over_is_reported(self):
        run = self.run_pic(SERIAL + " rcall serial_init" + "".join(assign(TXREG=n) for n in (1, 2, 3)) + PARK,
                           ["wait: 4ms"])
        self.assertEqual((stream(run, "terminal"), len(findings(run, "overrun"))), (b"\1\3", 1))


class Mssp(PicTest):
    """sigrok's decoders read the traces."""

    def decode(self, source, nets, decoder, annotations, board):
        scenario = self.scenario(["expect: {reaches: park}", "wait: 10us"], board=board,
                                 firmware=self.gpasm(source + PARK),
                                 trace=f"[{nets}]")
        self.boardtwin("run", scenario, "--out", "out")
        output = self.tool("sigrok-cli", "-I", "vcd:downsample=50000", "-i", "out/trace.vcd", "-P", decoder, "-A",
                           annotations)
        return [line.split(": ", 1)[1] for line in output.splitlines()]

    def test_spi_sends_and_receives_in_each_mode(self):
        board = self.board("RC0..RC7: RC0..RC7", "RC3..RC7: RC3 RC5 RC5 RC6 RC7")
        for ckp, cke, rate in (0, 0, 0), (0, 1, 1), (1, 0, 2), (1, 1, 1):
            with self.subTest(ckp=ckp, cke=cke):
                send = "; movwf SSPBUF; btfss SSPSTAT, BF; bra $ - 2; comf SSPBUF, W"
                source = (assign(LATD=1, TRISD=0, SSPSTAT=cke << 6, SSPCON1=0x20 | ckp << 4 | rate, TRISC=0xD7) +
                          "; bcf LATD, 0; movlw 0xC5" + send * 2)
                self.assertEqual(self.decode(source, "RC3, RC5, RD0",
                                             f"spi:clk=RC3:mosi=RC5:cs=RD0:cpol={ckp}:cpha={1 - cke}",
                                             "spi=mosi-data", board), ["C5", "3A"])

    def test_i2c_goes_through_a_read_that_nobody_answers(self):
        wait = "; btfss PIR1, SSPIF; bra $ - 2; bcf PIR1, SSPIF"
        jobs = ["; bsf SSPCON2, SEN", assign(SSPBUF=0xA0), "; btfsc SSPCON2, ACKSTAT; bsf SSPCON2, RSEN",
                assign(SSPBUF=0xA1),
                "; bsf SSPCON2, RCEN", "; bsf SSPCON2, ACKEN", "; bsf SSPCON2, PEN"]
        told = self.decode(assign(SSPADD=49, SSPCON1=0x28) + wait.join(jobs) + wait, "RC3, RC4", "i2c:scl=RC3:sda=RC4",
                           "i2c=addr-data", self.board("P1 P2: MCLR RC6", "P1..P4: MCLR RC6 RC3 RC4"))
        self.assertEqual(told, ["Start", "Write", "Address write: 50", "NACK", "Start repeat", "Read",
                                "Address read: 50",
                                "NACK", "Data read: FF", "ACK", "Stop"])


class Memories(PicTest):
    @staticmethod
    def point(address):
        return assign(TBLPTRU=address >> 16, TBLPTRH=address >> 8 & 255, TBLPTRL=address & 255)

    def test_tables_reach_the_id_configuration_and_device_id_words(self):
        reads = "".join(self.point(address) + "; tblrd*+; movff TABLAT, POSTINC0"
                        for address in (0x200001, 0x300001, 0x300006, 0x3FFFFF, 0x7FFF, 0x8000))
        ram, _ = self.ram_and_cycles("; __idlocs _IDLOC1, 9; lfsr 0, 0" + reads)
        self.assertEqual(ram[:6].hex(" "), "09 02 81 10 ff 00")

    def test_eeprom_comes_from_the_file_and_takes_4_ms_to_write(self):
        ram, cycles = self.ram_and_cycles(
            "; org 0xF00002; de 7, 8; org 0" + assign(EECON1=4, EEADR=3) +
            "; bsf EECON1, RD; movff EEDATA, 0; incf EEDATA" +
            UNLOCK + "; btfsc EECON1, WR; bra $ - 2; clrf EEDATA; bsf EECON1, RD; movff EEDATA, 1; movff PIR2, 2")
        self.assertEqual(list(ram[:3]), [8, 9, 0x10])
        self.assertAlmostEqual(cycles * CYCLE_S, 4e-3, delta=10e-6)

    def test_a_write_without_its_keys_is_refused_and_reported(self):
        run = self.run_pic(assign(EECON1=4) + "; bsf EECON1, WR" + PARK, ["wait: 5ms", *holds(("E:0", 255))])
        self.assertIn("$55 and $AA", findings(run, "chip-misuse")[0]["message"])

    def test_a_program_can_erase_flash_write_it_and_run_it(self):
        write = "".join(assign(TABLAT=byte) + "; tblwt*+" for byte in (0x2A, 0x0C))  # RETLW $2A
        source = ("; org 0x1000; retlw 1; org 0x103E; retlw 2; retlw 3; org 0; call 0x1000" + self.point(0x1000) +
                  assign(EECON1=0x94) + UNLOCK + write + UNLOCK + "; call 0x1000" + PARK)
        steps = ["never: {reaches: park, for: 4ms}",
                 "expect: {reaches: park, register: WREG, equals: $2A, within: 1ms}",
                 *holds(("C:$1002", 255), ("C:$103E", 255), ("C:$1040", 3))]
        self.assertEqual(self.run_pic(source, steps)["findings"], [])
        self.run_pic(source, ["expect: {reaches: park, register: WREG, equals: 1}"], config={"WRT0": "ON"})

    def test_a_computed_goto_takes_its_high_byte_from_the_latch(self):
        ram, _ = self.ram_and_cycles("; goto main; org 0x200\ntable addwf PCL; retlw 1; retlw 2; org 0x304; retlw 3"
                                     "\nmain movf PCL, W; movlw 2; call table; movwf 0; decf PCLATH; movlw 2"
                                     "; call table; movwf 1")
        self.assertEqual(list(ram[:2]), [3, 2])

    def test_the_stack_can_be_read_and_written_and_keeps_its_31st_entry(self):
        ram, _ = self.ram_and_cycles("; push" * 33 + "; movff STKPTR, 0; movff TOSL, 1; clrf STKPTR"
                                     "; movff STKPTR, 2; push" +
                                     assign(TOSH="high done", TOSL="low done") + "; return; setf 3", STVREN="OFF")
        self.assertEqual(list(ram[:4]), [0x9F, 62, 0, 0])


class ClockAndPower(PicTest):
    TOGGLE = "; bcf TRISD, 0\nagain btg LATD, 0; nop; nop; bra again"  # 10 cycles, or 40 clocks, a period.

    def test_each_source_and_the_pll(self):
        for mode, setup, crystal, fosc in [("HSPLL", "", 10e6, 40e6), ("XT", "", 4e6, 4e6), ("INTIO67", "", 20e6, 1e6),
                                           ("INTIO67", assign(OSCCON=0x70, OSCTUNE=0x40), 20e6, 32e6),
                                           ("HS", assign(OSCCON=0x72, OSCTUNE=0x40), 20e6, 8e6),
                                           ("HS", assign(OSCCON=0x02), 20e6, 31250)]:
            with self.subTest(mode=mode, setup=setup):
                run = self.run_pic(setup + self.TOGGLE, ["wait: 10ms",
                                                         f"expect: {{frequency: RD0, equals: {fosc / 40}Hz}}"],
                                   config={"OSC": mode}, set=f"{{clock.frequency: {crystal}Hz}}")
                self.assertEqual(run["findings"], [])

    def test_an_external_clock_comes_out_at_a_quarter(self):
        board = self.board("crystal, frequency: 20MHz, pins: {X1 X2: OSC1 OSC2}", "oscillator, pins: {OUT: OSC1}")
        self.run_pic(PARK, ["expect: {frequency: OSC2, equals: 2MHz}"], config={"OSC": "EC"}, board=board)

    def test_the_fail_safe_monitor_takes_over_from_a_dead_crystal(self):
        self.run_pic(self.TOGGLE, ["wait: 1ms", "fault: {open: cpu.OSC1}", "wait: 1ms",
                                   "expect: {frequency: RD0, equals: 25kHz}", *holds(("PIR2", 0x80))],
                     config={"FCMEN": "ON"})

    def test_rcon_tells_resets_apart(self):
        steps = ["wait: 1ms", *holds(("D:0", 0x1C)), "reset: 1ms", *holds(("D:0", 0x1F)),
                 *holds(("D:0", 0x17), within="17ms"),
                 "power_cycle: 1ms", *holds(("D:0", 0x1C))]
        self.run_pic("; movff RCON, 0; bsf RCON, POR; bsf RCON, BOR" + PARK, steps, config={"WDT": "ON", "WDTPS": 4})

    def test_without_mclre_the_pin_is_re3(self):
        self.run_pic("; btfsc PORTE, 3; bra $ - 2" + PARK, ["wait: 1ms", "reset: 1ms", "never: {reaches: 0, for: 1ms}",
                                                            "expect: {reaches: park}"], config={"MCLRE": "OFF"})

    def test_timers_run_in_idle_and_stand_in_sleep(self):
        source = "; clrf TMR1H; clrf TMR1L" + assign(T1CON=1, PIE1=1, INTCON=0x40) + "; {}; sleep" + PARK
        idle = self.run_pic(source.format("bsf OSCCON, IDLEN"), ["never: {reaches: park, for: 13.1ms}",
                                                                 "expect: {reaches: park, within: 100us}"])
        self.assertEqual(idle["findings"], [])
        (finding,) = self.run_pic(source.format("nop"), ["never: {reaches: park, for: 300ms}"])["findings"]
        self.assertEqual(finding["kind"], "not-running")
        self.assertIn("SLEEP stops Timer1", finding["message"])
        for other_way in ("bsf INTCON, INT0IE; bcf INTCON, INT0IF", "bsf WDTCON, SWDTEN", "movlw 0x0F; movwf T1CON"):
            self.assertEqual(self.run_pic(source.format(other_way), ["wait: 1ms"])["findings"], [], other_way)

    def test_a_watch_crystal_on_timer1_ends_a_sleep(self):
        board = self.board("  reset:", "  watch: {type: crystal, frequency: 32768Hz, pins: {X1 X2: RC1 RC0}}\n  reset:")
        self.run_pic(assign(TMR1H=0x80, TMR1L=0, T1CON=0x0F, PIE1=1, INTCON=0x40) + "; sleep" + PARK,
                     ["never: {reaches: park, for: 1s}", "expect: {reaches: park, within: 200us}"], board=board)

    def test_a_start_bit_ends_a_sleep_if_wue_is_set(self):
        self.run_pic(SERIAL + " rcall serial_init" + assign(PIE1=0x20, INTCON=0x40, BAUDCON=2) + "; sleep" + PARK,
                     ["never: {reaches: park, for: 10ms}", "send: {to: terminal, bytes: '00'}",
                      "expect: {reaches: park, within: 60us}"])


class Waiting(PicTest):
    def test_skipping_the_rounds_of_a_loop_changes_nothing(self):
        """A watch on an instruction of the loop makes the core run every round."""
        source = SERIAL + " rcall serial_init; clrf 0; clrf TMR0L" + assign(T0CON=0xC5) + """
poll    clrwdt; rcall look; btfss INTCON, TMR0IF; bra poll; bcf INTCON, TMR0IF; movf TMR0L, W; xorwf 0, F
        movf 0, W; rcall put_char; bra poll
look    btfss PIR1, RCIF; return; movff TMR1L, 0; movf RCREG, W; return"""
        steps = ["wait: 1ms", "send: {to: terminal, text: abcdefgh}"]
        runs = [self.run_pic(source.replace("clrf 0", "clrf 0; clrf TMR1L; bsf T1CON, TMR1ON"), [*steps, last],
                             config={"WDT": "ON", "WDTPS": 1})
                for last in ("wait: 40ms", "measure: {from: poll, to: poll, for: 40ms}")]
        self.assertGreater(len(set(stream(runs[0], "terminal"))), 2)
        self.assertEqual(runs[0]["streams"], runs[1]["streams"])


if __name__ == "__main__":
    unittest.main()
