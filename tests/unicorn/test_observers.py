"""Findings, reports and GDB on the RV32 and Cortex-M parts."""

import json
import re
import shutil
import subprocess
import unittest

from command import BOARDTWIN, findings, needs_unicorn
from soc import SocTest

CPUS = ("rv32", "m3")
TIMER = """
#ifdef __riscv
#define TICK TRAP_HANDLER void trap_handler(void)
static void start_timer(void) { MTIMECMP = 2000; MTIMECMPH = 0; CSR_SET(mie, MIE_MTIE); }
static void unmask(void) { CSR_SET(mstatus, MSTATUS_MIE); }
#else
#define TICK void sys_tick_handler(void)
static void start_timer(void) { ASM("cpsid i"); SYST_RVR = 2000; SYST_CSR = 7; }
static void unmask(void) { ASM("cpsie i"); }
#endif
"""


@needs_unicorn
class Findings(SocTest):
    def found(self, cpu, firmware, kind, steps=(), **keys):
        """The first finding of the run, which must be of this kind, with all its words as `text`."""
        run = self.run_on(cpu, firmware, [*steps, f"expect: {{finding: {kind}, within: 500ms}}"], **keys)
        finding = run["findings"][0]
        self.assertEqual(finding["kind"], kind, run["findings"])
        finding["text"] = "\n".join([finding["message"],
                                     *(f"{c['symbol']}: {c['message']}" for c in finding["causes"])])
        return finding

    def on_each(self, source, kind, symbol, pattern, *flags, **keys):
        for cpu in CPUS:
            with self.subTest(cpu=cpu):
                finding = self.found(cpu, self.compile(cpu, TIMER + source, *flags), kind, **keys)
                self.assertRegex(finding["symbol"], symbol)
                self.assertRegex(finding["text"], pattern)

    def test_a_variable_that_was_never_written(self):
        self.on_each("KEEP void choose(volatile int* p) { if (*p) say(1); }"
                     "int main(void) { choose((int*)0x20004000); done(); }",
                     "uninitialised-read", "^choose", r"\$20004000 was never written, and its value decides a branch")

    def test_a_string_that_is_read_a_word_at_a_time_is_no_finding(self):
        self.assertEqual(self.said("m3", """
            int main(void) {
                for (int i = 0; i < 6; ++i) ((volatile char*)0x20004000)[i] = "hello"[i];
                uint32_t words = 0, word;
                do word = REGISTER(0x20004000 + 4 * words++); while (((word - 0x01010101) & ~word & 0x80808080) == 0);
                say(words); done();
            }"""), [2])

    def test_a_breakpoint_hides_no_write_from_the_monitors(self):
        self.assertEqual(self.said("rv32", """
            KEEP void put(volatile uint32_t* p) { *p = 0; }
            int main(void) {
                put(&REGISTER(0x20004000)); put(&REGISTER(0x20004004)); say(REGISTER(0x20004004)); done();
            }""", steps=["never: {reaches: put, register: sp, equals: 1}"]), [0])

    def test_a_bad_pointer_is_traced_to_its_writer(self):
        self.on_each("""int* volatile cursor;
                        KEEP void spoil(void) { cursor = (int*)0x30000000; }
                        KEEP int use(void) { return *cursor; }
                        int main(void) { spoil(); say(use()); }""",
                     "no-acknowledge", "^use", r"(?s)read of \$30000000.*spoil\+\d+: `cursor`")

    def test_a_return_address_that_a_buffer_has_overrun(self):
        self.on_each("""KEEP void fill(volatile uint32_t* p) { for (int i = 0; i < 8; ++i) p[i] = 0x00030001; }
                        KEEP void victim(void) { uint32_t buffer[2]; fill(buffer); }
                        int main(void) { uint32_t room[8]; fill(room); victim(); done(); }""",
                     "wild-jump", "^victim", r"(?s)goes to \$030000, where nothing was ever loaded.*fill\+\d+: ")

    def test_a_stack_that_grows_out_of_the_ram(self):
        self.on_each('KEEP void dive(void) { dive(); ASM(""); } int main(void) { dive(); }',
                     "stack-overflow", "^dive", "(?s)where there is no RAM.*again and again")

    def test_a_stack_that_grows_over_a_variable(self):
        self.on_each("""KEEP void dive(int n) { if (n) dive(n - 1); ASM(""); }
                        int main(void) { REGISTER(0x2000FF0C) = 1; dive(40); say(REGISTER(0x2000FF0C)); done(); }""",
                     "stack-overflow", "^main", r"has overwritten \$2000FF0C, which is now read")

    def test_a_write_over_code_in_ram(self):
        self.write("ram_code.ld", "SECTIONS { .ram_code : { *(.ram_code) } > RAM AT > RAM }")
        self.on_each("""__attribute__((section(".ram_code"))) KEEP void routine(void) { ASM("nop"); }
                        void (*volatile call)(void) = routine;
                        int main(void) { call(); *(volatile uint16_t*)((uint32_t)call & ~1) = 0; done(); }""",
                     "code-overwrite", "^main", r"lands on the code at .* \(routine\)", "-Wl,-T,ram_code.ld")

    def test_a_uart_that_was_never_enabled(self):
        self.on_each('int main(void) { uart_print("ab"); }', "stuck-poll", "uart_p|main",
                     "(?s)TXE.*EN in UART_CONTROL is 0")

    def test_a_wait_for_a_handler_that_is_masked(self):
        self.on_each("volatile int flag; TICK { flag = 1; } int main(void) { start_timer(); while (!flag) {} }",
                     "stuck-poll", "^main", "(?s)`flag`.*is masked")

    def test_a_request_that_is_never_cleared(self):
        self.on_each("""#ifdef __riscv
                        TRAP_HANDLER void trap_handler(void) {}
                        int main(void) { start_timer(); unmask(); for (;;) {} }
                        #else
                        void uart_handler(void) {}
                        int main(void) { UART_CONTROL = UART_TXIE; NVIC_ISER = 1; for (;;) {} }
                        #endif""", "interrupt-storm", "^main", "starves the program", settings="clock.frequency: 1MHz")

    def test_a_handler_that_keeps_no_register(self):
        self.on_each("""#ifdef __riscv
                        __asm__(".globl trap_handler; .balign 4; trap_handler: csrw mie, zero; li s1, 0; mret");
                        #define SPIN "li s1, 9000; 1: addi s1, s1, -1; bnez s1, 1b"
                        #else
                        __attribute__((naked)) TICK { ASM("movs r4, #0; bx lr"); }
                        #define SPIN "movw r4, #9000; 1: subs r4, #1; bne 1b"
                        #endif
                        int main(void) { start_timer(); unmask(); ASM(SPIN); }""",
                     "clobbered-register", "^main", "changed (s1|r4), and the interrupted code uses it")

    def test_an_interrupt_with_only_the_default_handler(self):
        self.on_each("int main(void) { start_timer(); unmask(); for (;;) {} }", "unset-vector", "^main",
                     "only loops", "-O0")

    def test_a_byte_that_is_not_read_in_time(self):
        self.on_each("int main(void) { say(0); done(); }", "overrun", "^finished", r"loses \$62",
                     steps=["wait: 1ms", "send: {to: terminal, text: ab}"])

    def test_a_trap_with_no_vector_starts_the_program_again(self):
        run = self.run_on("rv32", self.bare("rv32", "li sp, 0\nnop\nbad: .word 0"), ["wait: 1ms"], status=1)
        self.assertEqual([(each["kind"], each["symbol"]) for each in run["findings"]],
                         [("unset-vector", "bad"), ("reset-loop", "bad")])

    def test_a_fault_in_the_fault_handler_locks_up(self):
        for cpu, source, words in (("rv32", "la t0, 1f\ncsrw mtvec, t0\necall\n.balign 4\n1: .word -1",
                                    "first instruction"),
                                   ("m0", "udf 0", "in the HardFault handler")):
            with self.subTest(cpu=cpu):
                run = self.run_on(cpu, self.bare(cpu, source), ["wait: 1ms"], status=1)
                self.assertIn(words, findings(run, "double-fault")[0]["message"])

    def test_a_program_that_always_asks_for_a_reset(self):
        elf = self.compile("m0", "int main(void) { AIRCR = 0x05FA0004; }")
        self.assertIn("SYSRESETREQ", self.found("m0", elf, "reset-loop")["text"])

    def test_the_debug_registers_are_not_modelled(self):
        self.found("m3", self.compile("m3", "int main(void) { say(REGISTER(0xE0001004)); }"), "not-modelled")


@needs_unicorn
class Report(SocTest):
    def profile(self, *arguments):
        self.boardtwin("run", *arguments, "--out", "out")
        page = (self.folder / "out/report.html").read_text()
        return json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', page, re.S)[1])["replay"]["profile"]

    def test_a_handler_ends_with_its_return_whatever_follows_and_whoever_shares_it(self):
        handler = """KEEP void shared(void) { ASM("nop"); }
                     __attribute__((naked)) void sys_tick_handler(void) { ASM("b shared"); }"""
        lengths = []
        for before in ("", "REGISTER(0xE000ED10) = 2 /* SLEEPONEXIT */;", "shared();"):
            elf = self.compile("m3", f"{handler} int main(void) {{ {before} SYST_RVR = 15999; SYST_CSR = 7; }}")
            (level,) = self.profile(self.scenario_for("m3", elf, ["wait: 3500us"]))["interrupts"]["levels"]
            lengths.append((level["taken"], level["returned"], level["least"], level["most"]))
        # 12 cycles to enter, 3 for each of the two branches, 1 for the NOP and 10 to return.
        self.assertEqual(lengths, [(3, 3, 29, 29)] * 3)

    def test_it_has_the_code_and_the_interrupt_load(self):
        for board, level, text in (("rv32", 7, "mret"), ("cortex-m", 15, "wfi")):
            with self.subTest(board=board):
                profile = self.profile("--board", board, "--for", "350ms")
                self.assertEqual([(each["level"], each["taken"], each["returned"])
                                  for each in profile["interrupts"]["levels"]],
                                 [(level, 3, 3)])
                self.assertIn(text, [line[1] for group in profile["coverage"]["groups"]
                                     for line in group["lines"] if line[2]])

    def test_the_boards_pass_their_checks(self):
        for board in ("rv32", "cortex-m", "pitch-display"):
            self.assertNotRegex(self.boardtwin("check", board).stdout, "(?m)^(error|warning)")


@needs_unicorn
@unittest.skipUnless(shutil.which("gdb-multiarch"), "gdb-multiarch is not installed")
class Gdb(SocTest):
    def debug(self, cpu, elf, commands):
        """What GDB prints."""
        command = [BOARDTWIN, "gdb", "--port", "0", self.scenario_for(cpu, elf, ["wait: 1us"])]
        server = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                  text=True)
        self.addCleanup(server.communicate)
        self.addCleanup(server.kill)
        target = next(found[0] for line in server.stderr if (found := re.search(r"target remote \S+", line)))
        return subprocess.run(["gdb-multiarch", "-nx", "-batch", "-iex", "set debuginfod enabled off", elf,
                               *(word for each in (target, *commands) for word in ("-ex", each))],
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=120).stdout

    def test_a_backtrace_leads_from_a_handler_into_the_task_on_the_process_stack(self):
        elf = self.compile("m0", """
            static uint64_t stack[32];
            void svc_handler(void) { done(); }
            KEEP void ask(void) { ASM("svc 0"); }
            KEEP void task(void) { ask(); say(0); }
            int main(void) { ASM("msr psp, %0; msr control, %1; isb; bl task" : : "r"(stack + 32), "r"(2)); }""", "-g")
        self.assertRegex(self.debug("m0", elf, ["break *svc_handler", "c", "bt 4"]),
                         r"#1 +<signal handler called>\n#2 .*\bask \(.*\n#3 .* in task \(")

    def test_registers_breakpoints_watchpoints_and_steps(self):
        for cpu, argument in (("rv32", "$a0"), ("m0", "$r0"), ("m3", "$r0")):
            with self.subTest(cpu=cpu):
                elf = self.compile(cpu, """volatile uint32_t total, seen;
                                           KEEP void add(uint32_t n) { total += n; }
                                           int main(void) { for (uint32_t n = 1; !seen; ++n) add(n); done(); }""", "-g")
                text = self.debug(cpu, elf, [
                    "break *add", "c", "c", f"p {argument}", "bt", f"set {argument} = 40", "delete",
                    "set $before = $pc", "stepi", "p $pc > $before", "reverse-stepi", "p $pc == $before",
                    "watch total", "c", "p total", "delete", "rwatch seen", "c", "delete", "set var seen = 1",
                    "break finished", "c", "p total", "info registers"])
                self.assertEqual(re.findall(r"^\$\d+ = (.*)$", text, re.M), ["2", "1", "1", "41", "44"], text)
                self.assertRegex(text, r"(?s)#1 .* in main .*Old value = 1\nNew value = 41.*Value = 0.*\nsp +0x2000f")


if __name__ == "__main__":
    unittest.main()
