"""The ways to integrate the RTL: its file list, its FuseSoC core and the example."""

import re
import tempfile
import unittest

from flow_support import ROOT, FlowTest, execute


def fusesoc(target):
    # Verilator's makefiles refuse a folder with a space in its name.
    with tempfile.TemporaryDirectory() as folder:
        core = "txcache:txcache:txc_top"
        return execute("fusesoc", "--cores-root", ROOT, "run", "--target", target, core, cwd=folder)


class Integration(FlowTest):
    def test_core_file_has_the_file_list(self):
        named = re.findall(r"- rtl/(\S+\.sv)", (ROOT / "txcache.core").read_text())
        self.assertEqual(named, (ROOT / "rtl" / "files.f").read_text().split())

    def test_core_file_lints(self):
        run = fusesoc("lint")
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)

    def test_illegal_parameters_are_named(self):
        illegal = [
            "Cores=65",
            "L1Sets=48",
            "L1Ways=17",
            "L1Mshrs=17",
            "L1Writebacks=17",
            "L2Sets=48",
            "L2Ways=33",
            "Trackers=33",
            "AxiDataBits=32",
            "VidBits=9",
            "SlaEntries=33",
            "WriteBuffer=257",
            "WriteEntryBytes=4",
            "MarkBytes=2",
            "Variant=3",
            "Harts=2",
            "BusyBuffers=17",
            "SchedWindow=5",
            "SchedFilterBits=48",
            "SchedReads=257",
            "SchedWrites=65",
        ]
        for parameters in (illegal, ["Protocol=8", "SchedThreads=65"]):
            command = [
                "verilator",
                "--lint-only",
                "-F",
                ROOT / "rtl" / "files.f",
                "--top-module",
                "txc_top",
            ]
            run = execute(*command, *(f"-G{each}" for each in parameters), cwd=self.folder)
            self.assertNotEqual(run.returncode, 0)
            for parameter in parameters:
                self.assertIn(f"{parameter.split('=')[0]} must be", run.stderr)


class SlowExample(FlowTest):
    def test_counts_from_the_file_list_and_from_the_core_file(self):
        for run in (execute("make", "-C", ROOT, "example"), fusesoc("example")):
            self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
            self.assertRegex(run.stdout, r"pass: memory has 100, after [1-9]\d* aborts")


if __name__ == "__main__":
    unittest.main()
