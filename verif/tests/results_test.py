"""The scripts that measure and report. $TXSIM names the simulator."""

import csv
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TXSIM = os.environ["TXSIM"]


def script(name, *arguments):
    command = [ROOT / "scripts" / name, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def cycles(protocol, seed):
    command = [TXSIM, "bench", "true-last", "--set", "bench.iterations=20", "--json"]
    printed = subprocess.check_output([*command, "--protocol", protocol, "--seed", str(seed)])
    return json.loads(printed)["cycles"]


class ResultsTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="txcache plots ")))

    def results(self, *flags):
        return script("results.py", TXSIM, "--quick", "--folder", self.folder, *flags)

    def assert_refused(self, run, reason):
        self.assertEqual((run.returncode, run.stderr.count("\n")), (2, 1), run.stderr)
        self.assertIn(reason, run.stderr)

    def kept_runs(self):
        return {file: file.stat().st_mtime_ns for file in self.folder.glob("runs/*/*.json")}


class MeasuresAndResumes(ResultsTest):
    def test_one_experiment(self):
        run = self.results("dptm-true")
        self.assertEqual(run.returncode, 0, run.stderr)
        table = self.folder / "quick" / "dptm-true.csv"
        text = table.read_text()
        rows = {(row["series"], row["x"]): row for row in csv.DictReader(text.splitlines())}
        speedups = sorted(cycles("besteffort", seed) / cycles("dptm", seed) for seed in (1, 2))
        for column, speedup in zip(("least", "most"), speedups, strict=True):
            self.assertAlmostEqual(float(rows["DPTM", "true-last"][column]), speedup, places=3)
        self.assertTrue(table.with_suffix(".png").read_bytes().startswith(b"\x89PNG"))

        before = self.kept_runs()
        lost = min(before)
        lost.unlink()
        self.assertEqual(self.results("dptm-true").returncode, 0)
        self.assertEqual([f for f, time in self.kept_runs().items() if time != before[f]], [lost])
        self.assertEqual(table.read_text(), text)


class RefusesBadInput(ResultsTest):
    def test_unknown_experiment(self):
        self.assert_refused(self.results("dptm"), "unknown experiment 'dptm'")

    def test_missing_simulator(self):
        missing = self.folder / "no txsim"
        for name in ("results", "speedup", "speed", "deliberate_mutants", "mechanical_mutants"):
            self.assert_refused(script(f"{name}.py", missing), "no such program")
        self.assert_refused(script("campaign", missing, "1", "1", "1"), "no such program")
        self.assert_refused(script("coverage", missing, self.folder), "no such program")

    def test_unwritable_folder(self):
        below_a_file = Path(__file__) / "folder"
        coverage = ROOT / "verif/tests/stored/first-release/runs/moesi-tiny-1.dat"
        for run in (
            self.results("--folder", below_a_file),
            script("token_pairs.py", below_a_file),
            script("coverage_report.py", below_a_file, coverage),
            script("coverage", TXSIM, below_a_file),
        ):
            self.assert_refused(run, "Not a directory")

    def test_arguments_of_the_shell_scripts(self):
        self.assert_refused(script("campaign"), "usage: ")
        self.assert_refused(script("coverage", TXSIM), "usage: ")
        self.assert_refused(script("campaign", TXSIM, "1e6", "1", "1", "moesi"), "no number")
        self.assert_refused(script("campaign", TXSIM, "1", "1", "1", "moesi --json"), "no protocol")

    def test_no_jobs(self):
        self.assertIn("no number above 0", self.results("--jobs", "0").stderr)

    def test_costs_that_lack_a_design(self):
        costs = self.folder / "costs.json"
        costs.write_text("[]")
        self.assert_refused(self.results("--costs", costs), "no build of besteffort")
        self.assertEqual(self.kept_runs(), {})


class CoverageReport(ResultsTest):
    def report(self, **fields):
        key = "".join(f"\1{name}\2{value}" for name, value in fields.items())
        (self.folder / "a run.dat").write_text(f"C '{key}' 1\n")
        return script("coverage_report.py", self.folder, self.folder / "a run.dat")

    def test_escapes_names(self):
        self.report(h='<em>"#', group="<em>", o="<em>", excuse="<em>")
        index = (self.folder / "index.html").read_text()
        (linked,) = re.findall(r'href="([\w.]+)"', index)
        for page in (index, (self.folder / linked).read_text()):
            self.assertIn("&lt;em&gt;", page)
            self.assertNotIn("<em>", page)

    def test_refuses_what_is_no_coverage(self):
        for file, reason in ((self.folder / "none", "No such file"), (__file__, ":1: no line of")):
            self.assert_refused(script("coverage_report.py", self.folder, file), reason)
        self.assert_refused(self.report(o="block"), "no point that txsim writes")
        for file, reason in (("Makefile", "no file of rtl/"), ("rtl/gone.sv", "No such file")):
            self.assert_refused(self.report(f=file, l=1, page="v_line", o="block"), reason)


if __name__ == "__main__":
    unittest.main()
