"""`boardtwin campaign` on this machine."""

import contextlib
import csv
import json
import os
import resource
import shutil
import signal
import subprocess
import unittest

from campaigns import GAMBLE, CampaignTest, processes_in, wait_until
from command import BOARDTWIN, ORIGINALS, findings, needs_reference

LEDS = ["--board", "voice-midi", "--firmware", "led_test", "--for", "1ms"]


class Groups(CampaignTest):
    def repeat(self, command):
        done = subprocess.run(["bash", "-c", command + " --json"], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        return json.loads(done.stdout)["runs"][0]

    def test_each_run_ends_as_it_does_alone_and_failures_are_grouped_by_place(self):
        gamble = self.gamble()
        result = self.campaign(*gamble, "--seeds", 12)
        groups = result["campaign"]["groups"]
        self.assertEqual({group["cause"] for group in groups},
                         {f"no-acknowledge at {place}, after uninitialised-read at start+6"
                          for place in ("lost", "other")})
        self.assertEqual([run["seed"] for run in result["runs"]], list(range(1, 13)))
        for run in result["runs"]:
            alone = self.result(*gamble, "--seed", run["seed"], status=None)
            self.assertEqual((run["status"], run["simulated_s"]), (alone["status"], alone["simulated_s"]))
            places = [f"no-acknowledge at {finding['symbol']}" for finding in findings(alone, "no-acknowledge")]
            self.assertEqual([groups[run["group"] - 1]["cause"].split(",")[0]] if run["group"] else [], places)
        for group in groups:
            self.assertIn("which is not connected", group["explanation"])

    def test_intervals_are_those_of_newcombes_table(self):
        # Newcombe, Statistics in Medicine 17 (1998), table I, method 3: 0 of 20, and 1 of 29.
        scenario = self.scenario(["expect: {frequency: clock.OUT, above: 1.5MHz, within: 1ms}"])
        for grid, status, low, high in (("2MHz..21MHz:1MHz", 0, 0, 0.1611), ("1MHz..29MHz:1MHz", 1, 0.0061, 0.1718)):
            rate = self.campaign(scenario, "--vary", f"clock.frequency={grid}", status=status)["campaign"]["failures"]
            self.assertEqual((round(rate["low"], 4), round(rate["high"], 4)), (low, high))
        summary = self.boardtwin("campaign", scenario, "--vary", "clock.frequency=1MHz..21MHz:1MHz", status=1).stdout
        self.assertRegex(summary, r"\n +2MHz to 21MHz +0 of 20 +0% \(0% to 16.1%\)\n")

    def test_every_combination_runs_and_each_command_repeats_its_failure(self):
        self.gamble()
        shutil.copy(self.folder / "gamble.elf", self.folder / "it's a $copy\t.elf")
        self.write("faults.yaml", """
            format: 1
            faults:
              - none
              - [{stuck: AS, level: high}, "open: cpu.A14"]
            """)
        result = self.campaign(self.scenario(["wait: 255ms"]), "--firmware", "it's a $copy\t.elf", "--firmware",
                               "led_test", "--vary", "fill=0..3:3", "--faults", "faults.yaml", "--tolerance", "1%",
                               "--seeds", "7..7")
        self.assertEqual(len({json.dumps(run["values"]) for run in result["runs"]}), 8)
        self.assertEqual({factor["name"]: [value["count"] for value in factor["values"]]
                          for factor in result["campaign"]["factors"]},
                         {"firmware": [3, 2], "fill": [2, 3], "fault": [1, 4]})
        for number, group in enumerate(result["campaign"]["groups"], 1):
            first = next(run for run in result["runs"] if run["group"] == number)
            self.assertEqual([(finding["time_s"], finding["message"]) for finding in first["findings"]],
                             [(each["time_s"], each["message"]) for each in self.repeat(group["command"])["findings"]])

    def test_a_tolerance_is_drawn_by_seed_and_the_time_of_a_failure_makes_no_group(self):
        scenario = self.scenario(["expect: {frequency: clock.OUT, below: 8MHz, within: 1ms}"])
        result = self.campaign(scenario, "--tolerance", "clock.frequency=2%", "--seeds", 16)
        errors = [run["errors_percent"]["clock.frequency"] for run in result["runs"]]
        self.assertEqual([run["status"] for run in result["runs"]], ["failed" if e > 0 else "passed" for e in errors])
        self.assertTrue(-2 <= min(errors) < -1 and 1 < max(errors) <= 2, errors)
        self.assertEqual(self.repeat(result["campaign"]["groups"][0]["command"])["status"], "failed")

        scenario = self.scenario(["never: {net: RESET, is: high, for: 1s}"], firmware="led_test")
        (group,) = self.campaign(scenario, "--tolerance", "reset_rc=10%", "--seeds", 4)["campaign"]["groups"]
        self.assertEqual(len(set(group["times_s"])), 4)

    def test_all_faults_are_those_that_diagnose_sweeps(self):
        scenario = self.scenario(["expect: {frequency: clock.OUT, equals: 8MHz, within: 1ms}"], observed="fails")
        sweep = json.loads(self.boardtwin("diagnose", scenario, "--near", "clock", "--json", status=1).stdout)["sweep"]
        result = self.campaign(scenario, "--faults", "all", "--near", "clock")
        self.assertEqual(len(result["runs"]), sweep["tried"])
        self.assertEqual({run["values"]["fault"] for run in result["runs"] if run["status"] == "failed"},
                         {fault for suspect in sweep["suspects"] for fault in suspect["faults"]})

    def test_neither_a_run_nor_its_command_saves_memory(self):
        self.write("kept.bin", "earlier")
        result = self.campaign(*self.gamble(), "--fill", 1, "--set", "ram_even.save=kept.bin")
        self.repeat(result["campaign"]["groups"][0]["command"])
        self.assertEqual((self.folder / "kept.bin").read_text(), "earlier")

    def test_the_users_text_stays_text_in_the_reports_and_measurements_have_a_column(self):
        name = '=1+1,"<b>.elf'
        self.assemble(".long 0x4000, spin\n.org 0x400\nspin: bra.s spin\n", "spin").rename(self.folder / name)
        scenario = self.scenario(["measure: {from: spin, to: spin, name: '@</script>'}"])
        self.boardtwin("campaign", scenario, "--firmware", name, "--firmware", f"./{name}", "--out", "out")
        with open(self.folder / "out/runs.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        # A branch that is taken lasts 10 clocks.
        self.assertEqual([(row["firmware"], row["'@</script>"]) for row in rows],
                         [("'" + name, "10"), ("./" + name, "10")])
        self.assertNotIn("<b>", self.reports()["report.html"])

    def test_bad_input_is_refused_before_anything_is_written(self):
        self.write("typo.yaml", "- {open: cpu.A14}\n- {stuck: NOWHERE, level: low}\n")
        self.write("newer.yaml", "format: 2\nfaults: [none]\n")
        for arguments, message in (
                (["--seeds", "0"], "--seeds: there cannot be 0 seeds"),
                (["--seeds", "1-5"], "a range such as 100..199"),
                (["--seeds", "1..5,3"], "the seed 3 is given twice"),
                (["--seeds", "1..999999999999"], "has more than 1000000 values"),
                (["--seeds", "1000000", "--vary", "fill=0,1"], "the limit is 1000000"),
                (["--vary", "clock.frequncy=1MHz"], "--vary: clock (oscillator) has no parameter"),
                (["--vary", "clock.frequency=1MHz..5V"], "--vary: "),
                (["--vary", "clock.frequency=1MHz..9MHz:0"], "step of the range"),
                (["--vary", "clock.frequency=1MHz,,2MHz"], "a value is missing"),
                (["--vary", "fill=0", "--vary", "FILL=1"], "varied twice"),
                (["--tolerance", "5"], "there is no tolerance of 5"),
                (["--tolerance", "nothing=5%"], "--tolerance: "),
                (["--faults", "typo.yaml"], "typo.yaml:2: "),
                (["--faults", "newer.yaml"], "needs a newer boardtwin"),
                (["--firmware", "missing.hex"], "missing.hex"),
                (["--scheduler", ""], "is not a host and a port")):
            with self.subTest(arguments):
                self.assertIn(message, self.boardtwin("campaign", *LEDS, *arguments, "--out", "out", status=2).stderr)
                self.assertFalse((self.folder / "out").exists())


class Resuming(CampaignTest):
    def slow_and_quick_runs(self, count):
        """The first never ends. The others lock up at once."""
        self.assemble(GAMBLE.replace("stop #0x2700", "addq.l #1,0x2100\n bra idle"), "gamble")
        return ["campaign", "--board", "voice-midi", "--firmware", "gamble.elf", "--for", "200h", "--out", "out",
                "--vary", f"fill=0,1..{2 * count}:2", "-j2"]

    def test_kill_9_loses_and_repeats_no_run_and_the_reports_are_those_of_one_worker(self):
        command = ["campaign", *self.gamble(), "--seeds", 40]
        self.boardtwin(*command, "-j1", "--out", "straight", status=1)
        process = self.start(*command, "-j3", "--out", "out")
        self.wait_for_runs(process, 10)
        process.kill()
        process.wait()
        kept = self.journal()
        with open(self.folder / "out/journal", "ab") as journal:
            journal.write(kept[0][:50])
        self.boardtwin(*command, "-j2", "--out", "out", status=1)
        self.assertEqual(self.journal()[:len(kept)], kept)
        self.assertEqual(sorted(self.journal()), sorted(self.journal("straight")))
        self.assertEqual(self.reports(), self.reports("straight"))

    def test_a_slow_run_holds_up_no_other_and_does_not_outlive_the_campaign(self):
        command = self.slow_and_quick_runs(40)
        process = self.start(*command)
        self.wait_for_runs(process, 40)
        self.assertIn("another boardtwin is using", self.boardtwin(*command, status=2).stderr)
        process.kill()
        wait_until(lambda: not processes_in(self.folder), "the orphans to end")
        self.assertEqual(len(self.journal()), 40)

    def kill_workers(self, process):
        workers = set(processes_in(self.folder)) - {process.pid}
        for worker in workers:
            with contextlib.suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)
        return workers

    def test_the_run_of_a_worker_that_is_killed_is_made_again(self):
        command = ["campaign", *self.gamble(), "--seeds", 100]
        self.boardtwin(*command, "-j2", "--out", "straight", status=1)
        process = self.start(*command, "-j1", "--out", "out")
        self.wait_for_runs(process, 5)
        self.kill_workers(process)
        self.assertEqual(process.wait(), 1)
        self.assertEqual(self.reports(), self.reports("straight"))

    def test_a_run_whose_worker_dies_three_times_is_an_error_and_is_not_kept(self):
        process = self.start(*self.slow_and_quick_runs(1)[:-3], "--fill", 0, "--seeds", 1)
        killed = set()
        wait_until(lambda: killed.update(self.kill_workers(process)) or process.poll() is not None, "it to give up")
        self.assertEqual(len(killed), 6)  # Three for the run, and three for its causes.
        self.assertIn("the run ended with no result", process.stdout.read())
        self.assertEqual((process.returncode, self.journal()), (3, []))

    def test_ctrl_c_reports_the_finished_runs_and_keeps_no_other(self):
        process = self.start(*self.slow_and_quick_runs(3), start_new_session=True)
        self.wait_for_runs(process, 3)
        os.killpg(process.pid, signal.SIGINT)
        self.assertIn("3 of 3 runs failed", process.stdout.read())
        self.assertEqual(process.wait(), 130)
        result = json.loads(self.reports()["result.json"])
        self.assertEqual((result["campaign"]["planned"], len(result["runs"]), len(self.journal())), (4, 3, 3))

    def test_a_full_disk_is_an_error_after_which_the_campaign_goes_on(self):
        command = [BOARDTWIN, "campaign", *self.gamble(), "--seeds", "60", "--fill", "1", "--out", "out"]
        done = subprocess.run(command, cwd=self.folder, text=True, capture_output=True,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
        self.assertEqual(done.returncode, 3, done.stderr)
        self.assertIn("out/journal", done.stderr)
        kept = self.journal()
        self.assertGreater(len(kept), 10)
        self.assertIn("60 of 60 runs failed", self.boardtwin(*command[1:], status=1).stdout)
        self.assertEqual(self.journal()[:len(kept)], kept)

    def test_a_damaged_line_is_run_again(self):
        command = [*LEDS, "--seeds", 3, "--out", "out"]
        first = self.campaign(*command, status=0)
        journal = self.folder / "out/journal"
        journal.write_bytes(journal.read_bytes().replace(b"passed", b"failed", 1))
        self.assertEqual(self.campaign(*command, status=0), first)
        self.assertEqual(len(self.journal()), 4)

    def test_other_inputs_are_refused_and_the_folder_stays_as_it_is(self):
        command = ["campaign", *self.gamble(), "--out", "out"]
        self.boardtwin(*command, "--seeds", 2, status=None)
        before = (self.journal(), self.reports())
        self.assertIn("the choice of seeds", self.boardtwin(*command, "--seeds", 3, status=2).stderr)
        self.assertIn("the command has", self.boardtwin(*command, "--seeds", 2, "--fill", 0, status=2).stderr)
        self.assemble(GAMBLE + "nop\n", "gamble")
        self.assertIn("gamble.elf has changed", self.boardtwin(*command, "--seeds", 2, status=2).stderr)
        self.assertEqual((self.journal(), self.reports()), before)

        for text in ("Dear diary", "Dear diary,\n"):
            diary = self.write("out/journal", text)
            self.assertIn("not a journal", self.boardtwin(*command, status=2).stderr)
            self.assertEqual(diary.read_text(), text)

    def test_a_sweep_uses_its_runs_again_when_a_probe_is_added(self):
        steps = ["expect: {frequency: clock.OUT, equals: 8MHz, within: 1ms}"]
        command = ["diagnose", "scenario.yaml", "--near", "clock"]
        self.scenario(steps, observed="{stand_alone: fails}")
        before = self.boardtwin(*command, "--out", "out", status=1).stdout
        kept = self.journal()
        self.scenario(steps, observed="{stand_alone: fails, probes: {CLK: low}}")
        after = self.boardtwin(*command, "--out", "out", status=1).stdout
        self.assertEqual(self.journal(), kept)
        self.assertNotEqual(after, before)
        self.assertEqual(after, self.boardtwin(*command, status=1).stdout)
        self.scenario(steps + ["wait: 1ms"], observed="{stand_alone: fails}")
        self.assertIn("scenario.yaml has changed", self.boardtwin(*command, "--out", "out", status=2).stderr)


@needs_reference
class Originals(CampaignTest):
    def test_irqtest_fails_on_every_fill_and_always_by_its_unset_vector(self):
        totals = self.campaign("--board", "voice-midi", "--firmware", ORIGINALS / "IRQtest.S68", "--for", "30s",
                               "--seeds", 200)["campaign"]
        self.assertEqual((totals["failures"]["count"], totals["failures"]["runs"]), (200, 200))
        self.assertEqual([group["cause"] for group in totals["groups"]],
                         [f"{kind}, after unset-vector at HERE" for kind in ("no-acknowledge", "double-fault")])


if __name__ == "__main__":
    unittest.main()
