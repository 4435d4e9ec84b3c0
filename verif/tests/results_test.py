"""The scripts that measure and report. $TXSIM names the simulator."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from importlib import import_module
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TXSIM = os.environ["TXSIM"]
MEASURE = "sim/experiments/measure.py"
REPORT = "scripts/coverage_report.py"


def script(name, *arguments):
    command = [ROOT / name, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def cycles(protocol, seed):
    command = [TXSIM, "bench", "true-last", "--set", "bench.iterations=20", "--json"]
    printed = subprocess.check_output([*command, "--protocol", protocol, "--seed", str(seed)])
    return json.loads(printed)["cycles"]


class ResultsTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="txcache plots ")))

    def results(self, *flags):
        return script(MEASURE, TXSIM, "plots", "--quick", "--folder", self.folder, *flags)

    def assert_refused(self, run, reason):
        self.assertEqual((run.returncode, run.stderr.count("\n")), (2, 1), run.stderr)
        self.assertIn(reason, run.stderr)

    def kept_runs(self):
        return {file: file.stat().st_mtime_ns for file in self.folder.glob("runs/*/*.json")}


class MeasuresAndResumes(ResultsTest):
    def test_one_experiment(self):
        run = self.results("dptm-true", "--figures", self.folder)
        self.assertEqual(run.returncode, 0, run.stderr)
        table = self.folder / "quick" / "dptm-true.csv"
        text = table.read_text()
        rows = {(row["series"], row["x"]): row for row in csv.DictReader(text.splitlines())}
        speedups = sorted(cycles("besteffort", seed) / cycles("dptm", seed) for seed in (1, 2))
        for column, speedup in zip(("least", "most"), speedups, strict=True):
            self.assertAlmostEqual(float(rows["DPTM", "true-last"][column]), speedup, places=3)
        self.assertTrue(table.with_suffix(".png").read_bytes().startswith(b"\x89PNG"))
        recorded = json.loads((self.folder / "data/plots.json").read_text())["dptm-true"]
        self.assertEqual(recorded["rows"], list(csv.reader(text.splitlines())))
        self.assertEqual(recorded["command"], "make results QUICK=1 PLOTS=dptm-true")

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
        for name, *others in (
            (MEASURE, "hmtx"),
            ("verif/mutants/deliberate.py",),
            ("verif/mutants/mechanical.py",),
            ("verif/coverage/reach.py", self.folder),
        ):
            self.assert_refused(script(name, missing, *others), "no such program")

    def test_unwritable_folder(self):
        below_a_file = Path(__file__) / "folder"
        coverage = ROOT / "verif/tests/stored/first-release/runs/moesi-tiny-1.dat"
        for run in (
            self.results("--folder", below_a_file),
            self.results("--figures", below_a_file),
            script("scripts/coverage_report.py", below_a_file, coverage),
            script("verif/coverage/reach.py", TXSIM, below_a_file),
        ):
            self.assert_refused(run, "Not a directory")

    def test_unknown_table(self):
        self.assert_refused(script(MEASURE, TXSIM, "litetm", "cores"), "unknown table 'cores'")

    def test_no_jobs(self):
        self.assertIn("no number above 0", self.results("--jobs", "0").stderr)

    def test_costs_that_lack_the_baseline(self):
        costs = self.folder / "costs.json"
        costs.write_text("[]")
        self.assert_refused(self.results("--costs", costs), "no build of moesi")
        self.assertEqual(self.kept_runs(), {})


class Studies(ResultsTest):
    def setUp(self):
        super().setUp()
        sys.path += [str(ROOT / folder) for folder in ("scripts", "spec", "sim/experiments")]
        self.grids = import_module("grids")

    def test_each_name_in_a_formula_is_in_the_manual(self):
        """A misspelt counter would count as zero."""
        manual = "".join(page.read_text() for page in (ROOT / "docs").rglob("*.md"))
        for study, kind in product(self.grids.STUDIES, ("tables", "plots")):
            for grid in self.grids.grids_of(study, kind).values():
                self.assertTrue(grid.runs())
                formulas = {c.spec["figure"] for row in grid.cells.values() for c in row.values()}
                for name in re.split(" [-/] ", " - ".join(formulas)):
                    self.assertTrue(f"`{name}`" in manual, name)

    def test_a_table_by_hand(self):
        """Every loop takes 1,200 cycles on moesi, and on hmtx 300 times the seed; train half that."""

        def result(run):
            parallel = 300 * int(run[run.index("--seed") + 1]) // (2 if "train" in run else 1)
            cycles = 1200 if "moesi" in run else parallel
            return {
                "cycles": cycles,
                "cores": 4,
                "commits": 1,
                "fallbacks": 0,
                "aborts": {},
                "counters": {},
            }

        grid = self.grids.grids_of("hmtx", "tables")["cores"]
        self.assertFalse([run for run in grid.runs() if "moesi" in run and "--set" in run])
        rows = grid.rows({run: result(run) for run in grid.runs()})
        self.assertEqual(rows[1], ["4", "2.20", "2.20", "2.20", "4.40", "2.62", "1.59 to 4.76"])


class DataFiles(ResultsTest):
    def python(self, code):
        """In a copy of the project, whose RTL and data the test may change."""
        command = [sys.executable, "-B", "-c", f"from figures import *; {code}"]
        return subprocess.check_output(command, cwd=self.folder / "spec", text=True)

    def test_a_table_says_when_the_rtl_has_changed(self):
        for part in ("spec", "rtl"):
            shutil.copytree(ROOT / part, self.folder / part)
        for name in ("old", "new"):
            self.python(f"DataFile(MANUAL, 'f').save('{name}', 'make x', 'How.', [['a'], [1]])")
        shown = []
        for edit in ("", "// a comment\n", "module a; endmodule\n", "module b; endmodule\n"):
            with (self.folder / "rtl/txc_top.sv").open("a") as source:
                source.write(edit)
            shown.append(self.python("show('f/old')"))
        self.assertIn("How.\n\n| a |\n|---|\n| 1 |\n\nFrom `make x`", shown[0])
        self.assertEqual(["has changed" in each for each in shown], [False, False, True, True])
        self.assertEqual(shown[2], shown[3])

    def test_tally_records_only_a_command_that_passes(self):
        data = self.folder / "data/campaigns.json"
        tally = ["sim/experiments/tally.py", "--figures", self.folder, "campaign", "How."]
        random = [TXSIM, "random", "--accesses", "100", "--json"]
        failed = script(*tally, "sh", "-c", '"$@"; exit 1', "sh", *random)
        self.assertEqual((failed.returncode, data.exists()), (1, False))
        self.assertEqual(script(*tally, *random).returncode, 0)
        accesses = json.loads(subprocess.check_output(random))["accesses"]
        rows = json.loads(data.read_text())["campaign"]["rows"]
        self.assertEqual(rows[1:], [["moesi", "1", str(accesses), "0"]])


class CoverageReport(ResultsTest):
    def report(self, **fields):
        key = "".join(f"\1{name}\2{value}" for name, value in fields.items())
        (self.folder / "a run.dat").write_text(f"C '{key}' 1\n")
        return script(REPORT, self.folder, self.folder / "a run.dat")

    def test_escapes_names(self):
        self.report(h='<em>"#', group="<em>", o="<em>", excuse="<em>")
        index = (self.folder / "index.html").read_text()
        (linked,) = re.findall(r'href="([\w.]+)"', index)
        for page in (index, (self.folder / linked).read_text()):
            self.assertIn("&lt;em&gt;", page)
            self.assertNotIn("<em>", page)

    def test_refuses_what_is_no_coverage(self):
        for file, reason in ((self.folder / "none", "No such file"), (__file__, ":1: no line of")):
            self.assert_refused(script(REPORT, self.folder, file), reason)
        self.assert_refused(self.report(o="block"), "no point that txsim writes")
        for file in ("Makefile", "rtl/../Makefile"):
            run = self.report(f=file, l=1, page="v_line", o="block")
            self.assert_refused(run, "no file of rtl/")


if __name__ == "__main__":
    unittest.main()
