"""Parts whose inputs stand still while the power comes and goes."""

import unittest

from command import CommandTest, stream


class SteadyInputs(CommandTest):
    def shown(self, *parts):
        """The patterns on the part `leds`, over a power cycle."""
        self.write("board.yaml", "\n  ".join(["parts:", *parts]) + "\n")
        run = self.run_steps(["wait: 1ms", "power_cycle: 1ms", "wait: 1ms"], board="board.yaml")
        return list(stream(run, "leds"))

    def test_an_led_that_is_lit_from_the_start_says_so(self):
        self.assertEqual(self.shown("leds: {type: led, pins: {A: VCC}}"), [1, 0, 1])

    def test_an_led_bar_goes_out_with_the_power(self):
        self.assertEqual(self.shown("leds: {type: led_bar, pins: {K0: GND}}"), [1, 0, 1])

    def test_a_74x273_that_is_held_clear_wakes_up_clear(self):
        shown = self.shown("r: {type: 74HC273, pins: {CLR: GND, CLK: GND, D1..D8: GND, Q1..Q8: Q0..Q7}}",
                           "leds: {type: led_bar, pins: {K0..K7: Q0..Q7}}")
        self.assertEqual((shown[0], shown[-1]), (0xFF, 0xFF))

    def test_a_current_loop_that_is_held_low_carries_current_again(self):
        self.assertEqual(self.shown("driver: {type: current_loop, pins: {IN: GND, LOOP: CABLE}}",
                                    "receiver: {type: optocoupler, pins: {LOOP: CABLE, OUT: RX}}",
                                    "leds: {type: led_bar, pins: {K0: RX}}"), [1, 0, 1])


if __name__ == "__main__":
    unittest.main()
