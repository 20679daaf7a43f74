"""A few of the random programs that scripts/fuzz runs, and those that once brought the command down."""

import unittest

from command import CommandTest, findings
from hex_files import intel_hex
from random_firmware import MACHINES, run_case


class RandomFirmware(CommandTest):
    def test_every_cpu_and_board_comes_to_a_result(self):
        for seed, name in enumerate(MACHINES):
            with self.subTest(machine=name, seed=seed):
                run_case(name, seed, self.folder, most_cpu_s=300)

    def test_a_memory_that_addresses_itself_is_a_finding(self):
        # Each byte of the first page gets the next one's address. Then RD is cleared, and idle mode opens the latch.
        program = bytes.fromhex("75A000 7800 E8 04 F2 D8FB C2B7 438701")
        self.write("loop.hex", intel_hex({0: program}))
        run = self.run_steps(["wait: 3ms"], board="sbc8052", firmware="loop.hex")
        self.assertIn("ram oscillates", str(findings(run, "chip-misuse")))

    def test_jbc_on_a_register_that_the_chip_lacks_is_a_finding(self):
        self.write("jbc.hex", intel_hex({0: bytes.fromhex("10C000 80FE")}))
        run = self.run_steps(["wait: 3ms"], board="sbc8052", firmware="jbc.hex")
        self.assertIn("special function register at $C0", str(findings(run, "chip-misuse")))


if __name__ == "__main__":
    unittest.main()
