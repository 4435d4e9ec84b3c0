"""What the tests of the flows share. $TXSIM and $YOSYS name those programs.

Import this before any module of syn/, as it puts that folder on the path.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
sys.path[:0] = [str(ROOT / "syn"), str(ROOT / "spec")]

from asic import flow
from cells import sram_model, srams
from cells.technology import DEFAULT_LIBERTY
from common.design import Sram

TXSIM = Path(os.environ["TXSIM"])
LEAST = [
    "cores=1",
    "l1.sets=2",
    "l1.ways=1",
    "l1.mshrs=1",
    "l1.writebacks=1",
    "l2.sets=2",
    "l2.ways=1",
    "home.trackers=1",
]


# At this, the published macros need no scaling.
IHP = sram_model.Process(feature_nm=130, fanout_of_four_ns=0.0613, voltage=1.2)


def execute(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def replace(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


class FlowTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="txcache flow ")))

    def synth(self, protocol, *flags):
        settings = [word for setting in LEAST for word in ("--set", setting)]
        command = [ROOT / "syn" / "synth.py", TXSIM, "--protocol", protocol, *settings]
        return execute(*command, "--folder", self.folder, "--jobs", "1", "--seeds", "1", *flags)

    def figures(self, protocol, *flags):
        run = self.synth(protocol, *flags)
        self.assertEqual(run.returncode, 0, run.stderr)
        (figures,) = json.loads((self.folder / "summary.json").read_text())
        return figures

    def stage(self, verilog):
        """A build's folder, for a netlist that is written by hand."""
        (self.folder / "netlist.v").write_text(verilog)
        (self.folder / "cells").mkdir()
        shutil.copy(DEFAULT_LIBERTY, self.folder / "cells" / "1.lib")
        shutil.copy(flow.Flow.constraints, self.folder / "constraints.sdc")
        behavioural = ROOT / "rtl" / "common" / "txc_sram.sv"
        srams.write_macros([Sram("array", 2, 1)], IHP, behavioural, self.folder / "macros")

    def assert_refused(self, run, reason, status=1):
        self.assertEqual(run.returncode, status, run.stderr)
        self.assertIn(reason, run.stderr)
        self.assertFalse((self.folder / "summary.json").exists())
