"""scripts/results.py, on its shortest experiment. $TXSIM names that program."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TXSIM = os.environ["TXSIM"]


def cycles(protocol, seed):
    command = [TXSIM, "bench", "true-last", "--set", "bench.iterations=20", "--json"]
    printed = subprocess.check_output([*command, "--protocol", protocol, "--seed", str(seed)])
    return json.loads(printed)["cycles"]


class ResultsTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="txcache plots ")))

    def results(self, *flags):
        command = [ROOT / "scripts" / "results.py", TXSIM, "--quick", "--folder", self.folder]
        return subprocess.run([*command, *flags], capture_output=True, text=True, check=False)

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
        self.assertIn("unknown experiment 'dptm'", self.results("dptm").stderr)

    def test_costs_that_lack_a_design(self):
        costs = self.folder / "costs.json"
        costs.write_text("[]")
        self.assertIn("no build of besteffort", self.results("--costs", costs).stderr)
        self.assertEqual(self.kept_runs(), {})


if __name__ == "__main__":
    unittest.main()
