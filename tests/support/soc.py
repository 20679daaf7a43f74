"""Builds programs for the RV32 and Cortex-M parts, and runs them on their starter boards."""

from command import ROOT, CommandTest, stream

TARGETS = {"rv32": ["--target=riscv32-unknown-elf", "-march=rv32imc", "-mno-relax"],
           "m0": ["--target=thumbv6m-none-eabi"], "m3": ["--target=thumbv7m-none-eabi"]}

# Comes before each C program. say() prints a number, and the run ends at done().
PRELUDE = """
#ifdef __riscv
#include "firmware/rv32/rv32.h"
#else
#include "firmware/cortex-m/cortex_m.h"
#endif
#define ASM __asm__ volatile
#define KEEP __attribute__((noinline, used))
KEEP static void say(uint32_t value) {
    UART_DIVISOR = 16;
    UART_CONTROL |= UART_EN;
    for (int shift = 28; shift >= 0; shift -= 4) uart_put("0123456789abcdef"[value >> shift & 15]);
    uart_put(' ');
}
KEEP int main(void);
KEEP void finished(void) { for (;;) ASM("wfi"); }
KEEP static void done(void) {
    while ((UART_STATUS & UART_IDLE) == 0) {}
    finished();
}
"""


class SocTest(CommandTest):
    def clang(self, cpu, *arguments):
        self.tool("clang", *TARGETS[cpu], "-ffreestanding", "-nostdlib", "-fuse-ld=lld", f"-I{ROOT}", *arguments)

    def compile(self, cpu, source, *flags):
        """C, with our start-up code. Gives an ELF file."""
        self.write("program.c", f'{PRELUDE}#include "firmware/soc/runtime.c"\n{source}')
        start = ROOT / ("firmware/rv32/start.S" if cpu == "rv32" else "firmware/cortex-m/start.c")
        self.clang(cpu, "-O1", f"-Wl,-T,{ROOT}/firmware/soc/program.ld", *flags, start, "program.c", "-o",
                   "program.elf")
        return self.folder / "program.elf"

    def bare(self, cpu, source):
        """Assembler that starts at `start`. On a Cortex-M it has a stack, and no vector but reset's."""
        head = "" if cpu == "rv32" else ".syntax unified\n.thumb\n.word 0x20010000, start + 1\n.space 56, 0xFF\n"
        self.write("program.s", f"{head}.globl start\nstart:\n{source}\n")
        self.clang(cpu, "-Wl,-Ttext=0,-Tbss=0x20000000,-estart,-n", "program.s", "-o", "program.elf")
        return self.folder / "program.elf"

    def scenario_for(self, cpu, firmware, steps, board=None, settings="", **keys):
        core = "cpu.core: M0, " if cpu == "m0" else ""
        return self.scenario(steps, board=board or ("rv32" if cpu == "rv32" else "cortex-m"), firmware=firmware,
                             set=f"{{terminal.baud: 1000000, {core}{settings}}}", **keys)

    def run_on(self, cpu, firmware, steps, status=0, **keys):
        return self.result(self.scenario_for(cpu, firmware, steps, **keys), status=status)

    def said(self, cpu, source, *flags, findings=(), steps=(), **keys):
        """The numbers that the program prints. It must give just these kinds of finding."""
        run = self.run_on(cpu, self.compile(cpu, source, *flags), [*steps, "expect: {reaches: finished, within: 2s}"],
                          **keys)
        self.assertEqual([each["kind"] for each in run["findings"]], list(findings), run["findings"])
        return numbers(run)


def numbers(run):
    return [int(word, 16) for word in stream(run, "terminal").split()]
