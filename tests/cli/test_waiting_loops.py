"""Skipping the rounds of a loop that waits must change nothing that can be seen.

Each program is a random loop, some of whose pieces only wait and some of which do not. When a byte from the terminal
ends it, the program shows the very cycle: as the time of a write to the LEDs, or by sending a timer's count.
"""

import json
import os
import random
import unittest

from command import ROOT, VOICE_MIDI_RESET_S, CommandTest, findings, needs_unicorn, stream
from mcs51 import Mcs51Test
from msp430 import Msp430Test
from pic18 import PicTest
from soc import SocTest

SEEDS = range(int(os.environ.get("BOARDTWIN_SEEDS", 6)))


def pieces(chance, waiting, busy):
    chosen = chance.sample(waiting, chance.randrange(4))
    return chosen + chance.sample(busy, 1) if chance.random() < 0.3 else chosen


def keystrokes(chance, longest_us, others=()):
    steps = []
    for _ in range(4):
        steps += [f"wait: {chance.randrange(5000, longest_us)}.{chance.randrange(1000)}us",
                  chance.choice(["send: {to: terminal, text: x}"] * 3 + list(others))]
    return [*steps, "send: {to: terminal, text: x}", "wait: 10ms"]


class Comparing(CommandTest):
    def same_either_way(self, scenario, *others):
        """Gives the run. `others` are further sets of options that must make no difference."""
        runs = [self.result(scenario, *options, status=None)
                for options in ([], ["--set", "cpu.waiting_loops=run"], *others)]
        for run in runs:
            del run["wall_s"]
        for run in runs[1:]:
            self.assertEqual(json.dumps(runs[0], indent=1), json.dumps(run, indent=1))
        return runs[0]

    def check(self, scenario, shown="terminal", *others):
        run = self.same_either_way(scenario, *others)
        self.assertTrue(stream(run, shown), run)


class M68000(Comparing):
    WAITING = ["nop", "tst.b ADC", "move.w ADC - 0x2000, d3", "bsr look", "bsr look; bsr look", "bsr framed",
               "btst #0, flags", "move.b ACIA, d4; btst #2, d4", "move.b d6, LEDS", "not.b toggle",
               "moveq #5, d2; 9: dbra d2, 9b", "move sr, -(sp); ori #0x700, sr; tst.b ticks; move (sp)+, sr",
               "tst.b ACIA + 3", "mulu #0, d3", "cmp.b ticks, d6; bne 9f; nop; 9:", "btst #0, ACIA + 1",
               "pea 1; addq.l #4, sp"]
    BUSY = ["addq.w #1, d7", "addq.b #1, count", "move.b d6, ADC", "not.b d6; move.b d6, LEDS", "tas toggle", "trap #0",
            "movem.l a3-a5, -(sp); movem.l (sp)+, a3-a5", "move.b 0x3000, d3; add.b d3, d3"]

    def program(self, loop, mask="0x2700", then="nop"):
        return self.assemble(f"""
            ADC = 0x4000; LEDS = 0x4001; ACIA = 0x8000
            flags = 0x1000; toggle = 0x1001; ticks = 0x1002; count = 0x1003
            .long 0x4000, start; .org 0x64; .long tick; .org 0x80; .long back; .org 0x400
        start: move.b #3, ACIA; move.b #0x15, ACIA; move.b #3, ACIA + 1; move.b #0x15, ACIA + 1
            bclr #0, flags; clr.b toggle; clr.w ticks; moveq #0, d6; moveq #0, d7; moveq #0, d3; suba.l a6, a6
            move #{mask}, sr
        loop: {loop}
            btst #0, flags; bne.s woken
            btst #0, ACIA; beq loop
        woken: bclr #0, flags; tst.b ACIA + 2; {then}
            not.b d6; move.b d6, LEDS; move.b d7, LEDS; move.b count, LEDS; move.b toggle, LEDS; move.b d6, LEDS
            bra loop
        look: move.b ACIA, d0; rts
        framed: link a6, #-4; move.l d6, -4(a6); bsr look; move.b d0, -4(a6); unlk a6; rts
        tick: addq.b #1, ticks; btst #4, ticks; beq.s 1f
            clr.b ticks; move.b 5(sp), LEDS; move.b d6, LEDS; bset #0, flags
        1:  move.l d0, -(sp); moveq #12, d0
        2:  dbra d0, 2b
            move.l (sp)+, d0
        back: rte
            """)

    def random_scenario(self, seed, longest_us, others=()):
        chance = random.Random(seed)
        firmware = self.program("; ".join(pieces(chance, self.WAITING, self.BUSY)),
                                *(chance.choice(each) for each in (["0x2700", "0x2100", "0x2000"],
                                                                   ["nop", "nop", "eori #0x100, sr"])))
        return self.scenario([f"wait: {VOICE_MIDI_RESET_S}s", *keystrokes(chance, longest_us, others)],
                             firmware=firmware, seed=seed, set=f"{{dip.closed: {chance.choice([49, 49, 7, 200])}}}")

    def test_random_loops(self):
        others = ["write: {memory: flags, size: byte, value: 1}", "set: {dip.closed: 99}", "level: {voltage: 50mV}",
                  "set: {clock.frequency: 7.3MHz}", "fault: {stuck: FS, level: high, for: 3ms}"]
        for seed in range(5 * len(SEEDS)):
            with self.subTest(seed):
                self.check(self.random_scenario(seed, 120_000, others), "leds")

    def test_random_loops_against_the_pins(self):
        for seed in SEEDS:
            with self.subTest(seed):
                self.check(self.random_scenario(1000 + seed, 12_000), "leds", ["--fidelity", "pin"])

    def test_a_scan_over_a_device_sees_a_conversion_end_in_the_same_cycle_as_over_the_pins(self):
        # The round counts, so it is not skipped; but its reads repeat, and are answered without the bus.
        for read in ("move.w (a0)+, d0; lsr #8, d0", "move.b ADC, d0", "move.l (a0)+, d0; rol.l #8, d0"):
            firmware = self.assemble(f"""
                ADC = 0x4000; .long 0x4000, start; .org 0x400
            start: move.b #0, ADC; move.w #ADC + 0xE0, a0; move.b ADC, d1; moveq #0, d7; moveq #60, d2
            scan: addq.b #1, d7; {read}; cmp.b d0, d1; dbne d2, scan
                move.b d7, ADC + 1; move.b d0, ADC + 1; bra start
                """)
            steps = ["tone: {into: mic, frequency: 300Hz, level: 1}", f"wait: {VOICE_MIDI_RESET_S + 0.008}s"]
            with self.subTest(read):
                run = self.same_either_way(self.scenario(steps, firmware=firmware), ["--fidelity", "pin"])
                self.assertGreater(len(set(stream(run, "leds"))), 10)

    def test_the_timer_keeps_its_phase_while_nothing_hears_it(self):
        for wait in ("stop #0x2700", "bra ."):
            firmware = self.assemble(f".long 0x4000, 0x400; .org 0x400; {wait}")
            steps = ["wait: 1.2345s", "expect: {net: FS, is: low, within: 2ms}"]
            self.assertEqual(self.same_either_way(self.scenario(steps, firmware=firmware))["status"], "passed")

    def test_a_real_timer_is_still_compared_on_every_pulse(self):
        firmware = self.assemble(".long 0x4000, 0x400; .org 0x400; stop #0x2700")
        self.result(self.scenario(["wait: 270ms"], firmware=firmware), "--bench",
                    ROOT / "scenarios/conformance/benches/hc40103.yaml")

    def test_a_poll_in_vain_is_found_at_the_same_time(self):
        firmware = self.assemble(".long 0x4000, 0x400; .org 0x400; 1: btst #1, 0x8000; beq 1b")
        self.assertTrue(findings(self.same_either_way(self.scenario(["wait: 1s"], firmware=firmware)), "stuck-poll"))

    def test_a_breakpoint_in_the_loop_is_met_in_every_round(self):
        steps = ["wait: 400ms", "measure: {from: loop, to: loop, for: 10ms}"]
        (rounds,) = self.same_either_way(self.scenario(steps, firmware=self.program("nop")))["measurements"]
        self.assertGreater(rounds["count"], 500)

    def test_compiled_code_answers_after_ten_minutes(self):
        steps = ["wait: 600s", "send: {to: terminal, text: '!'}", "expect: {from: terminal, text: '> !', within: 3ms}"]
        self.run_steps(steps, board="sbc68000")


class Mcs51(Comparing, Mcs51Test):
    WAITING = ["nop", "mov a, P1", "jb P3.2, . + 3", "mov P1, r6", "lcall status", "mov a, 0x30 ! cpl a ! mov 0x30, a",
               "mov r2, #4 ! djnz r2, .", "mov WDTRST, #0x1E ! mov WDTRST, #0xE1", "mov a, TCON", "mov a, T2CON",
               "movx a, @dptr ! cpl a ! movx @dptr, a", "jnb TF2, . + 6 ! clr TF2 ! inc r7", "jb 0x00, . + 3"]
    BUSY = ["inc r7", "mov a, TL0 ! anl a, #0x80 ! orl 7, a", "cpl P1.0",
            "movx a, @dptr ! inc a ! movx @dptr, a ! clr a"]

    def test_random_loops(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            firmware = self.program(f"""
                ljmp start ! .org 0x0B ! inc 0x31 ! reti
                start: mov SP, #0x40 ! mov TMOD, #0x21 ! mov TH1, #0xFD ! mov TCON, #0x50 ! mov SCON, #0x50 ! setb TR2
                mov r6, #0xFF ! clr a ! mov r7, a ! mov 0x30, a ! mov 0x31, a ! clr 0x00 ! mov dptr, #9 ! movx @dptr, a
                mov IE, #{chance.choice([0, 0x82])}
                loop: {" ! ".join(pieces(chance, self.WAITING, self.BUSY))}
                mov a, SCON ! anl a, #1 ! jz loop
                clr RI ! movx a, @dptr ! add a, TL0 ! add a, r7 ! add a, 0x30 ! add a, 0x31 ! mov SBUF, a ! sjmp loop
                status: mov a, SCON ! ret""")
            with self.subTest(seed):
                self.check(self.scenario(keystrokes(chance, 300_000), board="sbc8052", firmware=firmware))


class Pic18(Comparing, PicTest):
    WAITING = ["nop", "movf PORTB, W", "movf PORTD, W", "movff 0, LATD", "rcall status", "comf 1", "clrwdt",
               "movlw 4; movwf 2; decfsz 2; bra $ - 2", "btfsc INTCON, TMR0IF; nop", "rcall status; rcall status"]
    BUSY = ["incf 3", "movf TMR0L, W; andlw 0x80; iorwf 3", "btg LATD, 0"]

    def test_random_loops(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            firmware = self.gpasm(f"""
                start rcall serial_init; clrf 0; clrf 1; clrf 3; clrf LATD; clrf TRISD; movlw 0x88; movwf T0CON
                loop nop; {"; ".join(pieces(chance, self.WAITING, self.BUSY))}
                 btfss PIR1, RCIF; bra loop
                 movf RCREG, W; movf TMR0L, W; addwf 1, W; addwf 3, W; movwf TXREG; bra loop
                status movff PIR1, 4; clrf 4; return
                 include pic18/serial.inc""", WDT=chance.choice(["ON", "OFF"]), WDTPS=64)
            with self.subTest(seed):
                self.check(self.scenario(keystrokes(chance, 100_000), board="pic18f4520", firmware=firmware))


class Msp430(Comparing, Msp430Test):
    WAITING = ["seen = P1IN;", "P1OUT = BIT(3);", "seen = status();", "toggle = ~toggle;", "WDTCTL = WDTPW | WDTCNTCL;",
               "for (seen = 0; seen < 3; ++seen) {}", "if (TA0CTL & TAIFG) { TA0CTL &= ~TAIFG; count += TA0R; }",
               "if (TA0CCTL1 & CCIFG) { TA0CCTL1 = 0; count += TA0R; }"]
    BUSY = ["++count;", "count |= TA0R & 0x80;", "P1OUT ^= 1;"]

    def test_random_loops(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            firmware = self.compile(f"""
                open_uart(); P1OUT = BIT(3); P1DIR = 1; TA0CCR1 = 12345; TA0CTL = TASSEL_SMCLK | MC_CONTINUOUS;
                for (;;) {{
                    do {{ {" ".join(pieces(chance, self.WAITING, self.BUSY))} }} while (!(IFG2 & UCA0RXIFG));
                    seen = UCA0RXBUF;
                    put(TA0R + toggle + count);
                }}""", "volatile unsigned seen, toggle, count; unsigned status(void) { return IFG2; }")
            with self.subTest(seed):
                self.check(self.scenario(keystrokes(chance, 300_000), board="msp430g2553", firmware=firmware))


@needs_unicorn
class Unicorn(Comparing, SocTest):
    WAITING = ["seen = GPIO_IN;", "GPIO_OUT = 5;", "seen = status();", "toggle = ~toggle;",
               "for (seen = 0; seen < 3; ++seen) {}"]
    BUSY = ["++count;", "GPIO_OUT ^= 1;", "count |= NOW() & 0x80;"]
    CLOCKS = {"rv32": ("", '({ uint32_t a, b; ASM("csrr %0, mcycle; csrr %1, minstret" : "=r"(a), "=r"(b)); a + b; })'),
              "m3": ("REGISTER(0xE000E014) = 99999; REGISTER(0xE000E010) = 5;", "REGISTER(0xE000E018)")}

    def test_random_loops(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            cpu = ["rv32", "m3"][seed % 2]
            start, now = self.CLOCKS[cpu]
            firmware = self.compile(cpu, f"""
                #define NOW() {now}
                volatile uint32_t seen, toggle, count;
                KEEP static uint32_t status(void) {{ return UART_STATUS; }}
                int main(void) {{
                    {start} say(0); GPIO_DIR = 0xFF;
                    for (;;) {{
                        do {{ {" ".join(pieces(chance, self.WAITING, self.BUSY))} }} while (!(status() & UART_RXNE));
                        seen = UART_DATA;
                        say(NOW() + toggle + count);
                    }}
                }}""", chance.choice(["-O0", "-O2"]))
            with self.subTest(seed):
                self.check(self.scenario_for(cpu, firmware, keystrokes(chance, 25_000)))


if __name__ == "__main__":
    unittest.main()
