"""Builds small MSP430 programs with clang and lld, and runs them on the starter board."""

import struct
import textwrap

from command import ROOT, CommandTest, stream

FIRMWARE = ROOT / "firmware"

# A test's program calls report() with words, and ends with finish(), which sends them at 9600 baud.
PRELUDE = """
#include "firmware/msp430/setup.h"
static unsigned reports[40], report_count;
static inline void report(unsigned word) { reports[report_count++] = word; }
static inline void finish(void) {
    stop_watchdog();
    CLEAR_STATUS(GIE);
    run_at_1mhz();
    BCSCTL2 = UCA0CTL0 = UCA0STAT = 0;
    open_uart();
    for (unsigned i = 0; i < 2 * report_count; ++i) put(((char*)reports)[i]);
    while (UCA0STAT & UCBUSY) {}
}
"""


def ti_txt(chunks):
    """From a dict of address and bytes."""
    lines = []
    for address, data in chunks.items():
        lines += [f"@{address:04X}", *(data[at:at + 16].hex(" ").upper() for at in range(0, len(data), 16))]
    return "\n".join([*lines, "q", ""])


def words(*values):
    return struct.pack(f"<{len(values)}H", *(value & 0xFFFF for value in values))


class Msp430Test(CommandTest):
    def build(self, source, options=("-Os",)):
        """Gives an ELF file."""
        compiler = ["clang", "--target=msp430", "-fno-builtin", "-nostdlibinc", f"-I{ROOT}", *options, "-c"]
        if not (self.folder / "start.o").exists():
            self.tool(*compiler, FIRMWARE / "msp430/start.S")
        self.tool(*compiler, source, "-o", "program.o")
        self.tool("ld.lld", "--nmagic", "-T", FIRMWARE / "msp430/msp430g2553.ld", "start.o", "program.o",
                  "-o", "program.elf")
        return self.folder / "program.elf"

    def compile(self, main, handlers=""):
        """`main` is the body of main(), which starts at 1 MHz with the watchdog stopped."""
        return self.build(self.write("program.c", f"{PRELUDE}{textwrap.dedent(handlers)}\n"
                                     f"int main(void) {{ stop_watchdog(); run_at_1mhz();\n{main}\n}}\n"))

    def play(self, firmware, steps, status=0, kinds=(), **keys):
        """`kinds` are all the findings that the run must have."""
        run = self.run_steps(steps, status, board="msp430g2553", firmware=firmware, **keys)
        self.assertEqual(sorted({finding["kind"] for finding in run["findings"]}), sorted(kinds), run["findings"])
        return run

    def reports(self, main, handlers="", steps=(), **keys):
        run = self.play(self.compile(main + "\nfinish();", handlers), [*steps, "expect: {reaches: halt, within: 5s}"],
                        **keys)
        data = stream(run, "terminal")
        return list(struct.unpack(f"<{len(data) // 2}H", data))
