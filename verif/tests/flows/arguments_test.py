"""Bad arguments and odd paths, given to the scripts of syn/."""

import contextlib
import gzip
import os
import shutil
import sys
import unittest
from pathlib import Path
from unittest import mock

from flow_support import IHP, LEAST, ROOT, TXSIM, FlowTest, execute

from asic import flow
from cells import srams
from cells.technology import Technology
from common import command_line
from common.design import Design, Sram
from common.tools import InputError, yosys, yosys_program


class RefusesBadInput(FlowTest):
    def assert_bad(self, run, reason):
        self.assert_refused(run, reason, status=2)
        self.assertNotIn("Traceback", run.stderr)

    def test_flags(self):
        self.assert_bad(self.synth("mesi"), "unknown protocol 'mesi'")
        for flags, reason in (
            (["--set", "dptm.getx=true"], "no protocol in this run"),
            (["--liberty", "none.lib"], "no such Liberty file"),
            (["--srams", self.folder], "must have a txc_sram.sv"),
            (["--sdc", "none.sdc"], "none.sdc"),
            (["--workload", "hsah"], "unknown workload 'hsah'"),
            (["--jobs", "0"], "no number above 0"),
            (["--folder", Path(__file__) / "below"], "Not a directory"),
        ):
            self.assert_bad(self.synth("moesi", *flags), reason)

    def test_each_missing_program_is_named_before_any_work(self):
        (self.folder / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"')
        (self.folder / "python3").chmod(0o755)
        with mock.patch.dict(os.environ, PATH=str(self.folder), YOSYS="yosys"):
            self.assert_bad(self.synth("moesi"), "not installed: yosys, sta")

    def test_inputs_that_the_build_would_delete(self):
        build = self.folder / Design(TXSIM, "moesi", "small", tuple(LEAST)).name()
        shutil.copytree(ROOT / "rtl", build / "rtl")
        macros = build / "macros"
        srams.write_macros([Sram("array", 2, 1)], IHP, build / "rtl/common/txc_sram.sv", macros)
        sdc = Path(shutil.copy(flow.Flow.constraints, build))
        for flag, path in (("--srams", macros), ("--rtl", build / "rtl"), ("--sdc", sdc)):
            self.assert_bad(
                self.synth("moesi", flag, path, "--workload", "none"), "copy it elsewhere first"
            )
            self.assertTrue(path.exists())

    def test_arguments_of_elaborate(self):
        script = ROOT / "syn" / "elaborate"
        self.assert_bad(execute(script), "usage: ")
        self.assert_bad(execute(script, self.folder), "it has no files.f")
        self.assert_bad(execute(script, ROOT / "rtl", "Cores=1; ls"), "not PARAMETER=VALUE")


class TakesOddPaths(FlowTest):
    def test_macros_get_names_that_need_no_quoting(self):
        own = self.folder / "own"
        own.mkdir()
        (own / "txc_sram.sv").touch()
        (own / 'my "fast" [2].lib').write_text("library (fast) {}")
        (own / "packed.lib.gz").write_bytes(gzip.compress(b"library (packed) {}"))
        Technology(macros=own).stage_macros([], mock.Mock(folder=self.folder))
        staged = {file.name: file.read_text() for file in self.folder.glob("macros/*.lib")}
        self.assertEqual(staged, {"1.lib": "library (fast) {}", "2.lib": "library (packed) {}"})

    def test_liberty_files_by_a_path_or_by_words(self):
        files = [self.folder / name for name in ("a.lib", "b.lib.gz")]
        for file in files:
            file.touch()
        self.assertEqual(command_line.liberty_files(str(files[0])), files[:1])
        self.assertEqual(command_line.liberty_files(f"'{self.folder}'/*.lib*"), files)
        self.assertEqual(command_line.liberty_files(f"'{files[1]}' '{files[0]}'"), files[::-1])

    def test_folder_with_a_quote_works_or_is_refused_for_that(self):
        folder = self.folder / "O'Brien"
        folder.mkdir()
        try:
            Technology().stage_cells(folder)
        except InputError as error:
            self.assertIn("a path with a quote", str(error))

    def test_yosys_by_a_relative_path(self):
        (self.folder / "my yosys").symlink_to(Path(shutil.which(yosys_program())).resolve())
        (self.folder / "build").mkdir()
        with contextlib.chdir(self.folder), mock.patch.dict(os.environ, YOSYS="./my yosys"):
            self.assertIn("ran", yosys(self.folder / "build" / "log.ys", "log ran"))


if __name__ == "__main__":
    unittest.main()
