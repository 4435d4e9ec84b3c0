"""The flow of syn/, and the ways to integrate the RTL. $TXSIM and $YOSYS name those programs."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "syn"))

import comparator
import flow
import gates
import mapping
import srams
from design import Design, Inventory, Sram
from mapping import DEFAULT_LIBERTY, Technology
from tools import FlowError, InputError, yosys, yosys_program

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
        return execute(*command, "--folder", self.folder, "--jobs", "1", *flags)

    def figures(self, protocol, *flags):
        run = self.synth(protocol, *flags)
        self.assertEqual(run.returncode, 0, run.stderr)
        (figures,) = json.loads((self.folder / "summary.json").read_text())
        return figures

    def fusesoc(self, target):
        # Verilator's makefiles refuse a folder with a space in its name.
        folder = self.enterContext(tempfile.TemporaryDirectory())
        core = "txcache:txcache:txc_top"
        return execute("fusesoc", "--cores-root", ROOT, "run", "--target", target, core, cwd=folder)

    def assert_refused(self, run, reason, status=1):
        self.assertEqual(run.returncode, status, run.stderr)
        self.assertIn(reason, run.stderr)
        self.assertFalse((self.folder / "summary.json").exists())


class SynthesizesAndTimes(FlowTest):
    def test_smallest_machine(self):
        figures = self.figures("moesi")

        # Two lines in each cache. A tag is 25 bits, a state 3 and a use 1; the L2 has 1 sharer.
        self.assertEqual(figures["sram_bits"], 2 * (512 + 29) + 2 * (512 + 30))
        columns = 2 * 512 + 29 + 30 + 4 * srams.MODEL["periphery_columns"]
        cells = (2 + srams.MODEL["periphery_rows"]) * columns
        self.assertEqual(figures["sram_area_um2"], cells * srams.MODEL["cell_um2"])

        # The shares of the modules add up to what the netlist has.
        (netlist,) = self.folder.glob("*/netlist.v")
        used = re.findall(r"^  ([A-Z]\w+) ", netlist.read_text(), re.MULTILINE)
        areas = dict(
            re.findall(r"cell \((\w+)\).*?area : (\d+)", DEFAULT_LIBERTY.read_text(), re.DOTALL)
        )
        self.assertEqual(figures["logic_area_um2"], sum(int(areas[cell]) for cell in used))
        self.assertEqual(figures["flops"], sum(cell.startswith("DFF") for cell in used))

        self.assertGreater(figures["fmax_mhz"], 100)
        self.assertGreater(figures["power_mw"], 0)
        self.assertRegex(figures["critical_path"], r"u_\w+.* -> .*u_\w+")
        self.assertEqual(figures["extra_bits"], 0)
        self.assertNotIn("synthesizing", self.synth("moesi").stderr)


class RefusesBadDesigns(FlowTest):
    def synth_with(self, file, old, new):
        rtl = Path(shutil.copytree(ROOT / "rtl", self.folder / "rtl"))
        replace(rtl / file, old, new)
        return self.synth("moesi", "--rtl", rtl)

    def test_latch(self):
        run = self.synth_with(
            "coherence/txc_l1_data.sv", "assign mask", "always_latch if (fill_i) mask"
        )
        self.assert_refused(run, "$dlatch")

    def test_loop(self):
        run = self.synth_with("coherence/txc_core_unit.sv", "&& !shut_i", "&& !accepted")
        self.assert_refused(run, "check -assert")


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
            (["--jobs", "0"], "no number above 0"),
            (["--folder", Path(__file__) / "below"], "Not a directory"),
        ):
            self.assert_bad(self.synth("moesi", *flags), reason)

    def test_inputs_that_the_build_would_delete(self):
        build = self.folder / Design(TXSIM, "moesi", "small", tuple(LEAST)).name()
        shutil.copytree(ROOT / "rtl", build / "rtl")
        macros = build / "macros"
        srams.write_macros([Sram("array", 2, 1)], build / "rtl/common/txc_sram.sv", macros)
        sdc = Path(shutil.copy(flow.Flow.constraints, build))
        for flag, path in (("--srams", macros), ("--rtl", build / "rtl"), ("--sdc", sdc)):
            self.assert_bad(self.synth("moesi", flag, path), "copy it elsewhere first")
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
        for name in ("txc_sram.sv", "plain.lib", 'my "fast" [2].lib'):
            (own / name).write_text(name)
        (self.folder / "rtl" / "common").mkdir(parents=True)
        mapping.stage_macros(Inventory({}, []), Technology(macros=own), self.folder)
        staged = {file.name: file.read_text() for file in self.folder.glob("macros/*.lib")}
        self.assertEqual(
            staged, {"plain.lib": "plain.lib", "txc_renamed_1.lib": 'my "fast" [2].lib'}
        )

    def test_folder_with_a_quote_works_or_is_refused_for_that(self):
        folder = self.folder / "O'Brien"
        folder.mkdir()
        try:
            Technology().stage(folder)
        except InputError as error:
            self.assertIn("a path with a quote", str(error))

    def test_yosys_by_a_relative_path(self):
        (self.folder / "my yosys").symlink_to(Path(shutil.which(yosys_program())).resolve())
        (self.folder / "build").mkdir()
        with contextlib.chdir(self.folder), mock.patch.dict(os.environ, YOSYS="./my yosys"):
            self.assertIn("ran", yosys(self.folder / "build" / "log.ys", "log ran"))


class TimesEveryPath(FlowTest):
    NETLIST = """module txc_top(clk_i, rst_ni, req_valid_i, req_i, axi_rvalid_i, idle_o, tied_o);
      input clk_i, rst_ni, req_valid_i, req_i, axi_rvalid_i;
      output idle_o, tied_o;
      wire read, both, other;
      sram_2x1 array (.clk_i(clk_i), .read_i(req_valid_i), .read_index_i(req_i), .read_data_o(read),
                      .write_i(axi_rvalid_i), .write_index_i(req_i), .write_data_i(rst_ni));
      AND2X1 gate (.A(read), .B(req_i), .Y(both));
      DFFPOSX1 flop (.CLK(clk_i), .D(both), .Q(idle_o));
      assign tied_o = 1'b0;
    endmodule"""

    def setUp(self):
        super().setUp()
        (self.folder / "netlist.v").write_text(self.NETLIST)
        shutil.copy(DEFAULT_LIBERTY, self.folder / "cells.lib")
        shutil.copy(flow.Flow.constraints, self.folder / "constraints.sdc")
        behavioural = ROOT / "rtl" / "common" / "txc_sram.sv"
        srams.write_macros([Sram("array", 2, 1)], behavioural, self.folder / "macros")

    def assert_fails(self, file, old, new, reason):
        replace(self.folder / file, old, new)
        with self.assertRaisesRegex(FlowError, reason):
            flow.time_netlist(self.folder)

    def test_path_from_an_sram_has_its_access_time(self):
        fast, _, path = flow.time_netlist(self.folder)
        self.assertEqual(path, "array -> flop")
        replace(self.folder / "macros" / "srams.lib", '"0.680"', '"1.680"')
        self.assertAlmostEqual(1000 / flow.time_netlist(self.folder)[0] - 1000 / fast, 1, places=2)

    def test_port_with_no_delay(self):
        self.assert_fails("constraints.sdc", "set_output_delay", "#", "no constraint")

    def test_endpoint_that_nothing_timed_reaches(self):
        self.assert_fails("netlist.v", ".D(both)", ".D(other)", "flop/D is unconstrained")

    def test_flop_with_no_clock(self):
        self.assert_fails("netlist.v", ".CLK(clk_i)", ".CLK(read)", "no constraint")

    def test_loop(self):
        self.assert_fails("netlist.v", ".B(req_i)", ".B(both)", "combinational loop")

    def test_syntax_error_after_which_opensta_carries_on(self):
        self.assert_fails("netlist.v", "assign tied_o", "assign {other, tied_o}", "syntax error")


class Comparators(FlowTest):
    def test_only_the_cascade_switches_with_its_second_cycle(self):
        Technology().stage(self.folder)
        plain, cascaded = (comparator.synthesize(s, self.folder) for s in comparator.SOURCES)
        for each in (plain, cascaded):
            self.assertTrue(200 < each.delay_ps < 2000, each.delay_ps)
            self.assertTrue(200 < each.area_um2 < 2000, each.area_um2)
        first, second = (f"1{cascade}001000010000" for cascade in "01")
        self.assertEqual(plain.switched(first, second), 0)
        self.assertGreater(cascaded.switched(first, second), 0)


class Integration(FlowTest):
    def test_core_file_has_the_file_list(self):
        named = re.findall(r"- rtl/(\S+\.sv)", (ROOT / "txcache.core").read_text())
        self.assertEqual(named, (ROOT / "rtl" / "files.f").read_text().split())

    def test_core_file_lints(self):
        run = self.fusesoc("lint")
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)

    def test_illegal_parameters_are_named(self):
        illegal = [
            "Cores=17",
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
        for run in (execute("make", "-C", ROOT, "example"), self.fusesoc("example")):
            self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
            self.assertRegex(run.stdout, r"pass: memory has 100, after [1-9]\d* aborts")


class SlowBitsAndMacros(FlowTest):
    def test_each_protocol_has_its_papers_bits(self):
        papers = {"hmtx": (13, 13), "dptm": (16, 0), "tokentm": (19, 16), "litetm": (2, 2)}
        for protocol, bits in papers.items():
            figures = self.figures(protocol)
            self.assertEqual((figures["tm_bits_per_l1_line"], figures["tm_bits_per_l2_line"]), bits)
            self.assertGreater(figures["extra_bits"], 0)

    def test_srams_that_the_settings_leave_unused_are_not_counted(self):
        plain = self.figures("litetm")
        pool = self.figures("litetm", "--set", "threads=2", "--set", "scheduler=pool")
        self.assertEqual(pool["sram_bits"], plain["sram_bits"])
        self.assertGreater(pool["flops"], plain["flops"])

    def test_designers_own_macros_and_cells(self):
        usual = self.figures("moesi")
        own = Path(shutil.copytree(next(self.folder.glob("*/macros")), self.folder / "own"))
        for file in own.iterdir():
            replace(file, "sram_2x", "vendor_2x")
        replace(own / "srams.lib", '"0.680"', '"3.680"')
        replace(own / "srams.lib", "area : ", "area : 1")
        cells = Path(shutil.copy(DEFAULT_LIBERTY, self.folder / "cells.lib"))
        replace(cells, "area : 96;", "area : 196;")

        figures = self.figures("moesi", "--srams", own, "--liberty", cells)
        self.assertEqual(figures["sram_bits"], usual["sram_bits"])
        self.assertGreater(figures["sram_area_um2"], 2_000_000)
        self.assertGreater(figures["logic_area_um2"], usual["logic_area_um2"] + 100_000)
        self.assertGreater(1000 / figures["fmax_mhz"], 1000 / usual["fmax_mhz"] + 2)


class SlowNetlist(FlowTest):
    def test_agrees_with_the_rtl_until_a_gate_is_changed(self):
        design = Design(TXSIM, "moesi", "tiny", tuple(LEAST))
        rtl = gates.rtl_with_netlist(design, Technology(), self.folder / "build")
        self.assertEqual(gates.simulate(design, rtl, 200).returncode, 0)

        netlist = rtl / "gates.sv"
        netlist.write_text(re.sub(r"(assign idle_o = )", r"\1~", netlist.read_text()))
        run = gates.simulate(design, rtl, 200)
        self.assertEqual(run.returncode, 1)
        self.assertIn("the netlist has idle_o", run.stderr)


if __name__ == "__main__":
    unittest.main()
