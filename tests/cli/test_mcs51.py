"""The 8051's pins and peripherals. Expected values are from Intel's MCS-51 manual and Atmel's datasheet."""

import unittest

from command import ROOT, findings, stream
from mcs51 import Mcs51Test

TERMINAL = "terminal: {type: terminal, pins: {RX TX: TXD RXD}}"
STOP = "done: sjmp done"


def holds(**values):
    return [f"expect: {{memory: {name.replace('ram', 'D:$')}, equals: {value}, within: 1us}}"
            for name, value in values.items()]


def lengths(edges):
    return [round(later[0] - earlier[0], 3) for earlier, later in zip(edges, edges[1:])]


class Ports(Mcs51Test):
    def test_a_read_gives_the_pins_and_a_read_modify_write_the_latch(self):
        board = self.board("P1.0..P1.7: S0..S7", "dip: {type: dip_switch, closed: $0F, pins: {S0..S7: S0..S7}}")
        run = self.run_program(f"""
            mov 0x30,p1 ! anl p1,#0x7F ! cpl p1.6 ! clr c ! mov p1.5,c ! mov 0x31,#0
            jbc p1.0,1$ ! inc 0x31 ! 1$: {STOP}""",
                               ["wait: 50us", "set: {dip.closed: 0}", *holds(ram30=0xF0, ram31=0, P1=0x1E)], board)
        self.assertEqual(run["findings"], [])

    def test_only_port_0_floats(self):
        self.run_program(f"clr p0.1 ! {STOP}", ["wait: 5us", *(
            f"expect: {{net: cpu.{pin}, is: {level}, within: 1us}}"
            for pin, level in (("P0.0", "floating"), ("P0.1", "low"), ("P1.0", "high"), ("P2.0", "high")))])

    def test_ale_runs_at_a_sixth_of_the_clock_until_disabled(self):
        self.run_program(f"mov r0,#50 ! 1$: djnz r0,1$ ! mov AUXR,#1 ! {STOP}", [
            "expect: {frequency: cpu.ALE, equals: 2MHz, within: 90us}", "wait: 110us",
            "never: {net: cpu.ALE, is: low, for: 10us}"])

    def test_each_data_pointer_keeps_its_value(self):
        self.run_program(f"mov dptr,#0x1234 ! inc AUXR1 ! mov dptr,#0x56FF ! inc dptr ! inc AUXR1 ! inc dptr ! {STOP}",
                         ["wait: 20us", *holds(DPH=0x12, DPL=0x35, DP1H=0x57, DP1L=0)])

    def test_what_the_chip_lacks_is_reported(self):
        run = self.run_program(f"mov t2con,#4 ! mov r0,#0x80 ! mov @r0,#1 ! mov a,@r0 ! .db 0xA5 ! {STOP}",
                               ["wait: 20us"], self.board(chip="AT89S51"))
        messages = "\n".join(each["message"] for each in findings(run, "chip-misuse"))
        self.assertRegex(messages, r"\$C8.*\n.*\$80.*\n.*\$A5")


class Timers(Mcs51Test):
    SIGNAL = "signal: {type: oscillator, frequency: 100kHz, pins: {OUT: IN}}"
    MILLISECOND = "mov r0,#249 ! 1$: nop ! nop ! djnz r0,1$ ! nop ! nop"  # With the instruction after it.

    def test_counters_count_falling_edges(self):
        runs = " ! ".join(f"setb tr{n} ! {self.MILLISECOND} ! clr tr{n} ! timer{n}:" for n in range(3))
        self.run_program(f"mov tmod,#0x55 ! mov t2con,#2 ! {runs} ! {STOP}",
                         ["wait: 4ms", *holds(TL0=100, TL1=100, TL2=100)],
                         self.board("P3.4 P3.5 P1.0: IN", self.SIGNAL))

    def test_a_gated_timer_counts_while_its_pin_is_high(self):
        self.run_program(f"mov tmod,#0x09 ! setb tr0 ! {self.MILLISECOND} ! clr tr0 ! {STOP}",
                         ["wait: 2ms", *holds(TH0=500 >> 8, TL0=500 & 255)], self.board("P3.2: IN", self.SIGNAL))

    def test_timer_2_captures_the_period_on_t2ex(self):
        self.run_program(f"""
            mov t2con,#0x0D ! 1$: jnb exf2,1$ ! mov a,rcap2l ! clr exf2
            2$: jnb exf2,2$ ! xch a,rcap2l ! clr tr2 ! clr exen2 ! subb a,rcap2l ! {STOP}""",
                         ["wait: 1ms", *holds(ACC=50)], self.board("P1.1: IN", self.SIGNAL),
                         set="{signal.frequency: 20kHz}")

    def test_timer_2_counts_down_to_rcap2_and_goes_on_from_the_top(self):
        self.run_program(f"""
            mov T2MOD,#1 ! clr p1.1 ! mov rcap2l,#0x10 ! mov tl2,#0x12 ! setb tr2 ! nop ! nop ! nop ! nop ! clr tr2
            {STOP}""", ["wait: 50us", *holds(TH2=0xFF, TL2=0xFD, T2CON=0xC0)])

    def test_timer_2_puts_out_a_clock(self):
        # The datasheet's formula: 12 MHz / (4 x (65536 - RCAP2)).
        self.run_program(f"mov rcap2h,#-1 ! mov rcap2l,#-30 ! mov th2,#-1 ! mov T2MOD,#2 ! setb tr2 ! {STOP}",
                         ["expect: {frequency: cpu.P1.0, equals: 100kHz, tolerance: 0.01%, within: 1ms}",
                          *holds(T2CON=4)])


class Interrupts(Mcs51Test):
    HANDLERS = "ljmp start ! " + " ! ".join(
        f".org {3 + 8 * n} ! mov a,#{n} ! ljmp note" for n in range(6)) + """
        note: mov @r0,a ! inc r0 ! cjne a,#4,1$ ! clr ti ! 1$: cjne a,#5,2$ ! clr tf2 ! 2$: reti
        start: mov r0,#0x30 ! mov tcon,#0xAF ! setb ti ! setb tf2"""

    def test_sources_are_served_by_priority_and_then_in_order(self):
        for ip, order in ((0, [0, 1, 2, 3, 4, 5]), (0x2C, [2, 3, 5, 0, 1, 4])):
            self.run_program(f"{self.HANDLERS} ! mov ip,#{ip} ! mov ie,#0xBF ! {STOP}",
                             ["wait: 200us", *holds(TCON=5, **{f"ram3{i}": source for i, source in enumerate(order)})])

    def test_only_a_higher_priority_interrupts_a_handler(self):
        for ip, seen in ((0, 0), (8, 1), (10, 0)):
            self.run_program(f"""
                sjmp start ! .org 0x0B ! setb tf1 ! nop ! nop ! nop ! mov 0x30,r1 ! reti ! .org 0x1B ! inc r1 ! reti
                start: mov r1,#0 ! mov ip,#{ip} ! mov ie,#0x8A ! setb tf0 ! {STOP}""",
                             ["wait: 100us", *holds(ram30=seen, ram01=1)])

    def test_one_instruction_runs_after_reti_and_after_a_write_to_ie(self):
        # With INT0 held low, the manual's single-step program.
        self.run_program(f"""
            sjmp start ! .org 3 ! mov @r0,a ! inc r0 ! reti
            start: mov r0,#0x30 ! mov ie,#0x81 ! inc a ! inc a ! inc a ! mov ie,#0 ! {STOP}""",
                         ["wait: 100us", *holds(ram30=1, ram31=2, ram32=3, ram00=0x33)], self.board("P3.2: GND"))

    def latencies(self, loop):
        board = self.board("P3.2: IN", "signal: {type: oscillator, frequency: 9.973kHz, pins: {OUT: IN}}")
        signal, marks = self.edges(f"""
            sjmp start ! .org 3 ! cpl p1.0 ! reti ! start: setb it0 ! mov ie,#0x81 ! loop: {loop} ! sjmp loop""",
                                   ["IN", "cpu.P1.0"], ["wait: 30ms"], board)
        falls = [time for time, level in signal if level == "0"]
        self.assertGreater(len(marks), 290)
        return [mark - 1 - fall for fall, (mark, _) in zip(falls, marks)]  # To the start of the CPL.

    def test_the_response_takes_more_than_three_cycles_and_less_than_nine(self):
        quick = self.latencies("nop ! " * 100 + "nop")
        self.assertTrue(3 < min(quick) < 3.3 and sorted(quick)[-10] < 4.2, sorted(quick))
        slow = self.latencies("setb ea ! mul ab ! " * 20 + "nop")
        self.assertTrue(8 < max(slow) < 8.2, max(slow))

    def test_tf2_is_polled_a_cycle_sooner_than_tf0(self):
        for vector, start, count in ((0x0B, "mov th0,#-1 ! mov tl0,#-10 ! mov tmod,#1 ! mov ie,#0x82 ! setb tr0", 11),
                                     (0x2B, "mov th2,#-1 ! mov tl2,#-10 ! mov ie,#0xA0 ! setb tr2", 10)):
            self.run_program(f"sjmp start ! .org {vector} ! {STOP} ! start: {start} ! {'inc a ! ' * 20}",
                             ["wait: 100us", *holds(ACC=count)])


class Serial(Mcs51Test):
    ECHO = "echo: jnb ri,echo ! mov a,sbuf ! clr ri ! inc a ! mov sbuf,a ! 1$: jnb ti,1$ ! clr ti ! sjmp echo"

    def serial_board(self):
        return self.board("P3.0 P3.1: RXD TXD", TERMINAL)

    def test_each_source_of_baud_rates_gives_the_datasheets_rate(self):
        timer1 = "mov tmod,#0x20 ! mov th1,#-13 ! mov tl1,#-13 ! setb tr1"
        timer2 = "mov rcap2h,#-1 ! mov rcap2l,#-12 ! mov th2,#-1 ! mov t2con,#0x34"
        for setup, baud in ((f"{timer1} ! mov scon,#0x50", 1e6 / 32 / 13),
                            (f"{timer1} ! mov pcon,#0x80 ! mov scon,#0xD8", 1e6 / 16 / 13),
                            ("mov scon,#0x98", 12e6 / 64), ("mov pcon,#0x80 ! mov scon,#0x98", 12e6 / 32),
                            (f"{timer2} ! mov scon,#0x50", 12e6 / 32 / 12)):
            for error, works in ((1.03, True), (0.97, True), (1.25, False)):
                with self.subTest(setup=setup, error=error):
                    run = self.run_program(f"{setup} ! {self.ECHO}", [
                        "wait: 1ms", "send: {to: terminal, bytes: '54 00 FE'}", "wait: 30ms"], self.serial_board(),
                        set=f"{{terminal.baud: {baud * error}, terminal.gap: 2ms}}")
                    self.assertEqual(stream(run, "terminal") == b"\x55\x01\xFF", works)

    def test_ti_rises_as_the_stop_bit_begins(self):
        txd, mark = self.edges(f"""
            mov tmod,#0x20 ! mov th1,#-1 ! mov tl1,#-1 ! setb tr1 ! mov scon,#0x40 ! mov sbuf,#0x55
            1$: jnb ti,1$ ! clr p1.0 ! {STOP}""", ["cpu.P3.1", "cpu.P1.0"], ["wait: 1ms"])
        self.assertEqual(lengths(txd), [32] * 9)
        self.assertIn(mark[0][0] - txd[-1][0], (2, 3))

    def test_sm2_lets_only_frames_with_the_ninth_bit_in(self):
        # With even parity, the ninth bit is set for $01 and $07.
        run = self.run_program(f"mov scon,#0xB8 ! {self.ECHO}", [
            "wait: 1ms", "send: {to: terminal, bytes: '01 03 07 0F'}", "wait: 9ms"], self.serial_board(),
            set="{terminal.baud: 187500, terminal.format: 8E1, terminal.gap: 1ms}")
        self.assertEqual(stream(run, "terminal"), b"\x02\x08")

    def test_mode_0_shifts_a_bit_a_cycle(self):
        data, clock = self.edges(f"mov sbuf,#0x55 ! {STOP}", ["cpu.P3.0", "cpu.P3.1"], ["wait: 20us", *holds(SCON=2)])
        self.assertEqual(lengths(clock), [0.5] * 15)
        self.assertAlmostEqual(clock[0][0], 2 + 1 + 2 / 6, 2)
        self.assertEqual(data, [(4 + bit, "01"[bit % 2]) for bit in range(8)])

    def test_mode_0_receives_on_its_own_clock(self):
        board = self.board("P3.0 P3.1: Q CLOCK",
                           "half: {type: 74HC74, pins: {1CLK 1D 1QN 1Q: CLOCK D D Q, 1PRE 1CLR: VCC}}")
        self.run_program(f"mov scon,#0x10 ! 1$: jnb ri,1$ ! mov a,sbuf ! rr a ! xrl a,sbuf ! {STOP}",
                         ["wait: 30us", *holds(ACC=0xFF)], board)

    def test_a_second_byte_is_lost_while_ri_is_set_and_the_first_stays(self):
        run = self.run_program(f"mov scon,#0x90 ! {STOP}", [
            "wait: 1ms", "send: {to: terminal, text: abc}", "wait: 1ms", *holds(SBUF=ord("a"))], self.serial_board(),
            set="{terminal.baud: 187500, terminal.format: 8N2}")
        self.assertEqual([(each["kind"], each["count"]) for each in run["findings"]], [("overrun", 2)])

    def test_a_write_to_sbuf_that_cuts_a_byte_short_is_reported(self):
        run = self.run_program(f"mov scon,#0x80 ! mov sbuf,#1 ! mov sbuf,#2 ! {STOP}", ["wait: 1ms"])
        self.assertRegex(findings(run, "overrun")[0]["message"], r"\$02 is written to SBUF while \$01")

    def test_a_program_finds_the_baud_rate_by_timing_the_pin(self):
        # A space is low for six bits. Timer 2 then overflows once a sixteenth of a bit, and counts six a cycle.
        source = f"""
            mov tmod,#1 ! 1$: jb rxd,1$ ! setb tr0 ! 2$: jnb rxd,2$ ! clr tr0
            mov a,tl0 ! add a,#8 ! anl a,#0xF0 ! mov b,a ! clr a ! addc a,th0 ! orl a,b ! swap a ! cpl a ! inc a
            mov rcap2l,a ! mov rcap2h,#-1 ! mov th2,#-1 ! mov t2con,#0x34 ! mov scon,#0x40 ! mov sbuf,#0x4B ! {STOP}"""
        for baud in (2400, 9600, 19200):
            self.run_program(source, ["wait: 1ms", "send: {to: terminal, text: ' '}",
                                      "expect: {from: terminal, text: K}"], "sbc8052", set=f"{{terminal.baud: {baud}}}")


class PowerAndWatchdog(Mcs51Test):
    FEED = "mov WDTRST,#0x1E ! mov WDTRST,#0xE1"

    def keyed_board(self):
        return self.board("P3.2 RST: KEY RST", "key: {type: button, pins: {OUT: KEY}}",
                          "reset: {type: button, to: VCC, pins: {OUT: RST}}")

    def test_the_watchdog_pulses_rst_for_98_periods_after_16383_cycles(self):
        (rst,) = self.edges(f"{self.FEED} ! {STOP}", ["cpu.RST"], ["wait: 20ms"])
        self.assertEqual(rst, [(4 + 16383, "1"), (round(4 + 16383 + 98 / 12, 3), "0")])

    def test_a_resistor_outside_overcomes_the_pull_down_on_rst(self):
        board = self.board("RST: RST", "slip: {type: pullup, pins: {P1: RST}}")
        self.run_program(STOP, ["expect: {finding: not-running}"], board)

    def test_disrto_keeps_the_reset_inside(self):
        rst, mark = self.edges(f"clr p1.0 ! mov AUXR,#8 ! {self.FEED} ! {STOP}", ["cpu.RST", "cpu.P1.0"],
                               ["wait: 20ms"])
        self.assertEqual((rst, [level for _, level in mark]), ([], ["0", "1", "0"]))

    def test_wdidle_stops_the_watchdog_in_idle(self):
        for auxr, status in ((0x10, 0), (0, 1)):
            self.run_program(f"mov AUXR,#{auxr} ! {self.FEED} ! orl pcon,#1 ! {STOP}",
                             ["never: {net: cpu.RST, is: high, for: 50ms}"], status=status)

    def test_idle_ends_with_an_interrupt(self):
        (mark,) = self.edges("""
            sjmp start ! .org 0x0B ! reti ! start: mov tmod,#2 ! mov th0,#-100 ! setb tr0 ! mov ie,#0x82
            loop: orl pcon,#1 ! cpl p1.0 ! sjmp loop""", ["cpu.P1.0"], ["wait: 1ms"])
        self.assertEqual(lengths(mark), [100] * 7)

    def test_power_down_stops_the_timers_until_a_level_interrupt_ends(self):
        run = self.run_program(f"""
            sjmp start ! .org 3 ! mov 0x30,tl0 ! reti
            start: mov ie,#0x81 ! setb tr0 ! orl pcon,#2 ! clr p1.0 ! {STOP}""", [
            "never: {net: cpu.P1.0, is: low, for: 300ms}", "press: {key: key, for: 1ms}",
            "expect: {net: cpu.P1.0, is: low, within: 10us}", *holds(ram30=5)], self.keyed_board())
        self.assertEqual(run["findings"], [])

    def test_power_down_holds_back_an_interrupt_that_is_already_due(self):
        for prelude, entries in (("1$: jb p3.2,1$", 1), ("setb tf0", 2)):
            self.run_program(f"""
                sjmp start ! .org 3 ! inc 0x30 ! reti ! .org 0x0B ! inc 0x30 ! reti
                start: {prelude} ! mov ie,#0x83 ! orl pcon,#2 ! {STOP}""", [
                "wait: 1ms", *holds(ram30=0), "press: {key: key, for: 1ms}", "wait: 1ms", *holds(ram30=entries)],
                self.keyed_board(), fill=0)

    def test_the_end_of_power_down_does_not_enter_a_handler_that_is_running(self):
        self.run_program(f"""
            sjmp start ! .org 3 ! inc 0x30 ! orl pcon,#2 ! clr p1.0 ! reti ! start: mov ie,#0x81 ! {STOP}""", [
            "wait: 1ms", "press: {key: key, for: 1ms}", "expect: {net: cpu.P1.0, is: low, within: 1ms}",
            *holds(ram30=1)], self.keyed_board(), fill=0)

    def test_reset_ends_power_down_and_keeps_ram_and_the_power_off_flag(self):
        self.run_program(f"inc 0x30 ! mov 0x31,pcon ! mov pcon,#2 ! {STOP}", [
            "wait: 1ms", *holds(ram30=1, ram31=0x10), "reset", "wait: 1ms", *holds(ram30=2, ram31=0),
            "power_cycle", "wait: 1ms", *holds(ram30=1, ram31=0x10)], self.keyed_board(), fill=0)


class Diagnosis(Mcs51Test):
    def test_each_fault_is_explained(self):
        for name, wanted in (("stack-wraps", r"wraps from \$FF.*\n.*depth of 124; .* at \$08"),
                             ("stack-past-ram", r"grows into I:\$80, where there is no RAM\n.*at \$7C.*ends at \$7F"),
                             ("ret-for-reti", r"masked\n.*timer 0 interrupt has not ended with RETI"),
                             ("stack-on-variables", r"overwritten `pattern`.*\n.*pushed over at .*rotate"),
                             ("watchdog-loop", r"every 17\.\d+ ms\n.*watchdog.*16383 machine cycles"),
                             ("lost-bytes", r"loses the received byte \$62.*\n.*\$61 in SBUF"),
                             ("no-baud-rate", r"TI .*\ntimer 1 stands still"),
                             ("unsaved-accumulator", r"\(tick\) changed A")):
            with self.subTest(name):
                (finding,) = self.result(ROOT / f"scenarios/faulty-programs/mcs51-{name}.yaml")["findings"]
                self.assertRegex("\n".join(each["message"] for each in [finding, *finding["causes"]]), wanted)

    def test_a_flag_that_is_polled_by_jbc_may_be_waited_for_in_vain(self):
        for start, status in (("", 1), ("setb tr1", 0)):
            run = self.run_program(f"""
                mov tmod,#0x20 ! mov th1,#-3 ! mov tl1,#-3 ! mov scon,#0x40 ! {start}
                next: mov sbuf,#0x21 ! 1$: jbc ti,next ! sjmp 1$""", ["wait: 500ms"], status=status)
            self.assertEqual([each["kind"] for each in run["findings"]], ["stuck-poll"] * status)

    def test_a_memory_test_that_keeps_the_contents_is_no_finding(self):
        run = self.run_program(f"""
            mov dptr,#0x7F00
            next: movx a,@dptr ! mov b,a ! cpl a ! movx @dptr,a ! movx a,@dptr ! cpl a ! cjne a,b,done
            movx @dptr,a ! inc dptr ! sjmp next ! {STOP}""",
                               ["expect: {reaches: done, register: DPTR, equals: $8000}"], "sbc8052")
        self.assertEqual(run["findings"], [])

    def test_each_bit_of_a_byte_of_flags_is_followed(self):
        for more, found in (("", 0), ("jb 1,2$ ! 2$:", 1), ("mov 0x20,0x40 ! sjmp 1$", 1)):
            run = self.run_program(f"clr 0 ! mov r0,#3 ! 1$: jb 0,3$ ! 3$: djnz r0,1$ ! {more} ! {STOP}",
                                   ["wait: 40us"])
            self.assertEqual(len(findings(run, "uninitialised-read")), found, more)

    def clobbered(self, handler, loop):
        run = self.run_program(f"""
            sjmp start ! .org 0x0B ! ljmp tick ! start: mov sp,#0x50 ! mov tmod,#2 ! mov ie,#0x82 ! setb tr0
            mov r0,#0x40 ! mov r7,#9 ! mov 0x30,#40 ! loop: {loop} ! sjmp loop
            pause: mov r7,#20 ! 1$: djnz r7,1$ ! ret ! tick: {handler} ! reti""", ["wait: 30ms"])
        return sorted(each["message"].split(" changed ")[1][:2] for each in findings(run, "clobbered-register"))

    def test_a_handler_that_works_in_the_programs_registers_is_reported(self):
        for handler, loop, changed in (
                ("acall pause", "acall pause", ["R7"]),
                ("acall pause ! clr ea", "acall pause", ["R7"]),
                ("djnz 0x30,1$ ! acall pause ! inc 0x30 ! 1$:", "acall pause", ["R7"]),
                ("mov r0,#0x31 ! mov @r0,#1", "mov r0,#0x40 ! nop ! mov @r0,#2", ["R0"]),
                ("acall pause", "mov r7,#5 ! nop ! mov a,r7 ! mov p1,a", ["R7"]),
                ("setb rs0 ! mov r7,#3", "acall pause", ["R7"])):
            with self.subTest(handler):
                self.assertEqual(self.clobbered(handler, loop), changed)

    def test_registers_that_are_saved_or_shared_or_dead_are_no_finding(self):
        for handler, loop in (("push 7 ! acall pause ! pop 7", "acall pause"),
                              ("push psw ! setb rs0 ! acall pause ! pop psw", "acall pause"),
                              ("djnz r7,1$ ! mov r7,#9 ! mov p2,r7 ! 1$:", "mov p1,r7"),
                              ("mov r7,tl0 ! push psw ! cjne r7,#1,1$ ! 1$: pop psw", "mov p1,r7 ! mov r7,#0"),
                              ("acall pause", "clr ea ! acall pause ! setb ea ! nop")):
            with self.subTest(handler):
                self.assertEqual(self.clobbered(handler, loop), [])

    def test_the_emulator_lets_the_chip_out_of_reset(self):
        self.run_steps(["expect: {from: terminal, text: Hello}"], board="sbc8052", emulator="all")

    def test_a_fault_on_the_command_line_may_name_a_memory(self):
        self.scenario(["wait: 2ms", *holds(ram30=8)], board="sbc8052", firmware=self.program(STOP), fill=0)
        for fault in ("flip: D:$30, bit: 3, at: 1ms", "flip=I:0x30,bit:3,at=1ms"):
            self.boardtwin("run", "scenario.yaml", "--fault", fault)

    def test_compiled_c_raises_nothing(self):
        self.write("sums.c", """
            #include <8052.h>
            #include <math.h>
            #include <stdio.h>
            #include <stdlib.h>
            #include <string.h>
            volatile unsigned long ticks;
            void tick(void) __interrupt(1) __using(1) { ticks += 3; }
            int putchar(int c) { while (!TI); TI = 0; SBUF = c; return c; }
            long fibonacci(int n) __reentrant { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
            struct flags { unsigned a : 3, b : 4; };
            void main(void) {
                struct flags f;
                TMOD = 0x22; TH1 = TL1 = 0xFD; SCON = 0x52; TCON = 0x50; IE = 0x82;
                char* text = strcpy(malloc(8), "heap");
                f.a = 5; f.b = 9;
                printf("%ld %d %s %d %d.", fibonacci(10), (int)(1000 * sinf(1)), text, f.a + f.b, ticks > 0);
                for (;;) PCON |= 1;
            }""")
        for options in (["--model-large"], ["--model-small", "--stack-auto"]):
            with self.subTest(options):
                self.tool("sdcc", *options, "sums.c")
                run = self.run_steps(["expect: {reaches: fibonacci}",
                                      "expect: {from: terminal, text: '55 841 heap 14 1.'}",
                                      "wait: 400ms", "expect: {memory: ticks, size: long, above: 3000}"],
                                     board="sbc8052", firmware="sums.ihx")
                self.assertEqual(run["findings"], [])


if __name__ == "__main__":
    unittest.main()
