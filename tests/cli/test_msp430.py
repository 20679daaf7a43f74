"""The MSP430G2553 as users meet it: images, findings, the report and the debugger."""

import json
import random
import unittest

from command import ROOT, findings, stream
from msp430 import FIRMWARE, Msp430Test, ti_txt, words
from test_report import Page

# MOV #$5A80,&WDTCTL; MOV.B #1,&P1DIR; MOV.B #1,&P1OUT; JMP $
LIGHT = words(0x40B2, 0x5A80, 0x120, 0x43D2, 0x22, 0x43D2, 0x21, 0x3FFF)

TI_MAP = """
SECTION ALLOCATION MAP

.text      0    0000c000    00000010
                  0000c000    0000000e     rts430_eabi.lib : boot.c.obj (.text:_c_int00_noargs)
                  0000c00e    00000002     main.obj (.text:main)

GLOBAL SYMBOLS: SORTED ALPHABETICALLY BY Name

address   name
-------   ----
00000022  DIRECTIONS
00000050  __STACK_SIZE
ffffffff  __c_args__
0000c000  _c_int00_noargs
0000c00e  main

GLOBAL SYMBOLS: SORTED BY Symbol Address
"""


class Images(Msp430Test):
    def test_ti_txt_hex_and_raw_images_run_alike(self):
        self.write("light.txt", ti_txt({0xC000: LIGHT, 0xFFFE: words(0xC000)}).lower().replace("\n", " \r\n").encode())
        self.write("light.bin", LIGHT.ljust(0x3FFE, b"\xff") + words(0xC000))
        self.tool("llvm-objcopy", "-O", "ihex", self.compile("P1DIR = P1OUT = 1;"), "light.hex")
        for name in ("light.txt", "light.bin", "light.hex"):
            self.play(name, ["expect: {net: LED1, is: high, within: 1ms, for: 50ms}"])

    def test_a_map_from_tis_linker_gives_symbols(self):
        self.write("light.map", TI_MAP)
        self.play(self.write("light.txt", ti_txt({0xC000: LIGHT, 0xFFFE: words(0xC000)})),
                  ["expect: {reaches: main}", "expect: {memory: DIRECTIONS, equals: 1}"])

    def test_images_for_another_chip_are_refused(self):
        for chunks, message in [({0x4400: LIGHT, 0xFFFE: words(0x4400)}, "no memory to load at $004400"),
                                ({0xC000: LIGHT}, "no reset vector at $FFFE")]:
            done = self.boardtwin("run", "--board", "msp430g2553", "--for", "1ms", "--firmware",
                                  self.write("other.txt", ti_txt(chunks)), status=2)
            self.assertIn(message, done.stderr)

    def test_an_image_may_replace_information_memory(self):
        self.play(self.write("info.txt", ti_txt({0x10FE: b"\x12", 0xC000: LIGHT, 0xFFFE: words(0xC000)})),
                  ["expect: {memory: $10FE, size: word, equals: $8612}"])

    def test_random_flash_never_crashes_the_host_and_observers_change_nothing(self):
        for seed in range(12):
            dice = random.Random(seed)
            # Noise seldom reaches a register by itself, so most of this is writes of noise to the peripherals.
            registers = [*range(4), *range(0x20, 0x30), 0x41, 0x48, 0x49, 0x53, *range(0x56, 0x59), *range(0x60, 0x68),
                         *range(0x160, 0x178, 2), *range(0x180, 0x198, 2), 0x1B0, 0x1B2, 0x1BC]
            code = LIGHT[:6] + words(0x4031, 0x400) + b"".join(
                words(0x40F2 if at < 0x100 else 0x40B2, dice.getrandbits(dice.choice((4, 8, 16))), at)
                for at in dice.choices(registers, k=300)) + words(0xD232) + dice.randbytes(0x3000)
            vectors = words(*(0xC000 + dice.randrange(len(code)) for _ in range(15)), 0xC000)
            self.write(f"noise/{seed}.txt", ti_txt({0xC000: code, 0xFFE0: vectors}))
            self.scenario(["wait: 10ms"], f"noise/{seed}.yaml", "msp430g2553", firmware=f"{seed}.txt")
            self.scenario(["never: {memory: $10C2, equals: 0}", "wait: 10ms"], f"watched/{seed}.yaml", "msp430g2553",
                          firmware=f"../noise/{seed}.txt")
        plain, watched = (json.loads(self.boardtwin("run", folder, "--json", status=None).stdout)["runs"]
                          for folder in ("noise", "watched"))
        self.assertEqual([run["streams"] for run in plain], [run["streams"] for run in watched])
        self.assertTrue(any(stream(run, "red") for run in plain))


class Findings(Msp430Test):
    def test_each_faulty_program_is_quiet_once_it_is_fixed(self):
        sources = sorted((FIRMWARE / "msp430g2553/faulty").iterdir())
        self.assertEqual(len(sources), len(list((ROOT / "scenarios/msp430g2553/faulty").iterdir())))
        for source in sources:
            with self.subTest(source.name):
                self.play(self.build(source, ("-Os", "-DFIXED")),
                          ["wait: 1ms", "press: {key: button, for: 20ms}", "wait: 400ms"])

    def test_compiled_code_gives_no_finding_at_any_optimisation(self):
        source = self.write("fields.c", """
            #include "firmware/msp430/setup.h"
            struct Packet { unsigned char kind : 3, ready : 1; long stamp; char tag; };
            volatile unsigned char ticks;
            INTERRUPT(WDT_VECTOR) void tick(void) { ++ticks; }
            __attribute__((noinline)) void fill(struct Packet* packet, int n) {
                packet->ready = n & 1; packet->stamp = 0xFFFEL + n; packet->tag = 'a' + n;
            }
            __attribute__((noinline)) char name(const struct Packet* packet, int n) {
                switch (n) {
                    case 0: return packet->ready ? '!' : '.';
                    case 1: return packet->tag;
                    case 2: return packet->stamp > 0xFFFF ? 'L' : 's';
                    case 3: return '0' + (packet->stamp == 0x10001);
                    default: return '?';
                }
            }
            int main(void) {
                WDTCTL = WDTPW | WDTTMSEL | WDTCNTCL | WDTIS_512; IE1 = WDTIE;
                run_at_1mhz(); open_uart(); SET_STATUS(GIE);
                for (int n = 0; n < 5; ++n) { struct Packet packet; fill(&packet, n); put(name(&packet, n)); }
                for (;;) while (ticks < 200) {}
            }""")
        for level in ("-O0", "-O1", "-O3"):
            self.assertEqual(stream(self.play(self.build(source, (level,)), ["wait: 400ms"]), "terminal"), b".bL1?")

    def test_a_wild_call_is_followed_back_to_its_variable(self):
        run = self.result("--board", "msp430g2553", "--firmware", "unset_callback", "--for", "10ms", status=1)
        self.assertIn("R12 gets 0 from `on_start`", findings(run, "wild-jump")[0]["causes"][0]["message"])
        self.assertIn("fetches an instruction from $0000", findings(run, "reset-loop")[0]["causes"][0]["message"])

    def test_what_the_chip_does_not_allow_or_the_model_does_not_cover(self):
        for program, kind, message in [
                ("report(WORD(0x201));", "chip-misuse", "reads $0201, as a word"),
                ("BYTE(0x400) = 1;", "chip-misuse", "writes to $0400, where this chip has nothing"),
                ('__asm__(".word 0x153A");', "chip-misuse", "$153A is no instruction"),
                ("open_uart(); UCA0TXBUF = 1; UCA0TXBUF = 2; UCA0TXBUF = 3;", "overrun", "before UCA0TXIFG"),
                ("P2IFG = 0; P2IE = 1; SET_STATUS(LPM4 | GIE);", "floating-input", "cpu.P2.0"),
                ("BYTE(0x69) = 0;", "not-modelled", "USCI_B0"), ("BYTE(0x59) = 8;", "not-modelled", "Comparator_A+"),
                ("P1DIR = P1SEL = BIT(3); ADC10CTL0 = ADC10ON | ENC | ADC10SC;", "not-modelled", "ADC10CLK"),
                ("UCA0CTL0 = 1; UCA0CTL1 = 0;", "not-modelled", "SPI")]:
            run = self.play(self.compile(program), ["wait: 2ms"], kinds=[kind])
            self.assertIn(message, run["findings"][0]["message"])

    def test_polls_that_cannot_end_say_why(self):
        for program, reason in [("while (!(TA0CTL & TAIFG)) {}", "MC is 0"),
                                ("while (!(IFG2 & UCA0RXIFG)) {}", "UCSWRST is set"),
                                ("ADC10CTL0 = ADC10ON; while (!(ADC10CTL0 & ADC10IFG)) {}",
                                 "no conversion has been started")]:
            run = self.play(self.compile(program), ["wait: 1s"], status=1, kinds=["stuck-poll"])
            self.assertIn(reason, run["findings"][0]["causes"][0]["message"])

    def test_a_sleep_that_stops_the_only_clock_that_could_end_it(self):
        timer = "TA{0}CCR0 = 30000; TA{0}CCTL0 = CCIE; TA{0}CTL = TASSEL_{1} | MC_UP;".format
        for program, mode, reason in [
                (timer(0, "SMCLK") + "open_uart(); put(1);", "LPM3", "Timer0_A counts SMCLK, which LPM2 to LPM4 stop"),
                (timer(1, "ACLK"), "LPM4", "Timer1_A counts ACLK, which LPM4 stops"),
                ("WDTCTL = WDTPW | WDTTMSEL; IE1 = WDTIE;", "LPM3", "interval timer counts SMCLK"),
                ("ADC10CTL1 = 2 << 3 /* MCLK */; ADC10CTL0 = ADC10ON | ADC10IE | ENC | ADC10SC;", "LPM0", "ADC10SSEL"),
                (timer(0, "SMCLK"), "LPM0", None), (timer(0, "SMCLK") + timer(1, "ACLK"), "LPM3", None),
                (timer(1, "ACLK") + "P1OUT = P1REN = BIT(3); P1IFG = 0; P1IE = BIT(3);", "LPM4", None)]:
            with self.subTest(program=program, mode=mode):
                run = self.play(self.compile(f"{program} SET_STATUS({mode} | GIE);"), ["wait: 5ms"],
                                kinds=["not-running"] if reason else [])
                if reason:
                    self.assertIn(reason, run["findings"][0]["message"])

    def test_a_chip_that_is_held_in_reset_says_so(self):
        self.play("hello", ["expect: {finding: not-running}"], kinds=["not-running"],
                  faults="[{stuck: RST, level: low}]")


class Tools(Msp430Test):
    def test_the_report_has_the_program_and_its_interrupts(self):
        self.boardtwin("run", "--board", "msp430g2553", "--for", "1200ms", "--out", "out")
        profile = Page(self.folder / "out/report.html").replay["profile"]
        for expected in ("blink", "XOR.B #1,&$0021", "RETI"):
            self.assertIn(expected, json.dumps(profile["coverage"]))
        # 6 cycles to enter, 4 for the XOR and 5 for RETI. The sleep that follows is not the handler's.
        (timer,) = profile["interrupts"]["levels"]
        self.assertEqual([timer[key] for key in ("level", "taken", "returned", "least", "most")], [29, 2, 2, 15, 15])

    def test_both_boards_pass_the_check(self):
        for board in ("msp430g2553", "music-player"):
            self.assertNotRegex(self.boardtwin("check", board).stdout, r"error:|warning:")

    def test_a_poll_that_is_skipped_ends_on_the_same_cycle_as_one_that_is_watched(self):
        firmware = self.compile("open_uart(); for (;;) { while (!(IFG2 & UCA0RXIFG)) {} put(UCA0RXBUF); }")
        steps = ["wait: 1234us", "send: {to: terminal, text: abcdefg}", "wait: 10ms"]
        plain = self.play(firmware, steps)
        self.assertEqual(stream(plain, "terminal"), b"abcdefg")
        # Breakpoints all over the program.
        watched = self.play(firmware, [f"never: {{reaches: main+{at}, register: R3, equals: 1}}"
                                       for at in range(0, 120, 2)] + steps)
        self.assertEqual(plain["streams"], watched["streams"])


if __name__ == "__main__":
    unittest.main()
