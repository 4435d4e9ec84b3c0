"""syn/synth.py from end to end: its figures, and the designs that it refuses."""

import re
import shutil
import unittest
from pathlib import Path

from flow_support import LEAST, ROOT, TXSIM, FlowTest, replace

from asic import flow
from cells.technology import DEFAULT_LIBERTY
from common.design import Design
from energy import workload


class SynthesizesAndTimes(FlowTest):
    def test_smallest_machine(self):
        figures = self.figures("moesi", "--seeds", "3")

        # The seeds give different netlists, and the one that is kept has the median clock rate.
        self.assertGreater(len(set(figures["seeds_mhz"])), 1)
        (build,) = self.folder.glob("moesi*")
        self.assertEqual(figures["fmax_mhz"], sorted(figures["seeds_mhz"])[1])
        self.assertEqual(flow.time_netlist(build)[0], figures["fmax_mhz"])

        # ABC is told of each bit that an SRAM gives, at the model's access time: 5.1 ns, in levels of 0.2.
        # The L2's data has a second cycle, and so is not among them.
        arrivals = re.findall(
            r"^.input_arrival \S+ (\S+)", (build / "logic0.blif").read_text(), re.MULTILINE
        )
        self.assertEqual(len(arrivals), 512 + 29 + 30)
        self.assertEqual(set(arrivals), {"26"})

        # Two lines in each cache. A tag is 25 bits, a state 3 and a use 1; the L2 has 1 sharer.
        self.assertEqual(figures["sram_bits"], 2 * (512 + 29) + 2 * (512 + 30))
        (macros,) = self.folder.glob("*/macros/srams.lib")
        sizes = dict(re.findall(r"sram_2x(\d+)\) {\s+area : (\d+)", macros.read_text()))
        self.assertEqual(
            figures["sram_area_um2"], sum(int(sizes[n]) for n in ("512", "512", "29", "30"))
        )

        # The shares of the modules add up to what the netlist has.
        (verilog,) = self.folder.glob("*/netlist.v")
        used = re.findall(r"^  ([A-Z]\w+) ", verilog.read_text(), re.MULTILINE)
        areas = dict(
            re.findall(r"cell \((\w+)\).*?area : (\d+)", DEFAULT_LIBERTY.read_text(), re.DOTALL)
        )
        self.assertEqual(figures["logic_area_um2"], sum(int(areas[cell]) for cell in used))
        self.assertEqual(figures["flops"], sum(cell.startswith("DFF") for cell in used))

        self.assertGreater(figures["fmax_mhz"], 80)
        self.assertEqual(figures["corner"], "typical, 1.8 V, 25 °C")

        # A flop's clock takes 0.21 pJ a cycle, and idle flops are most of the power.
        power = figures["power"]
        clock_mw = figures["flops"] * 0.21e-3 * figures["fmax_mhz"]
        self.assertAlmostEqual(power["clock_mw"] / clock_mw, 1, delta=0.03)
        self.assertTrue(clock_mw / 100 < power["logic_mw"] < power["sram_mw"] < clock_mw, power)
        self.assertEqual(power["transactions"], 25)
        nanojoules = figures["power_mw"] * power["cycles"] / figures["fmax_mhz"]
        self.assertAlmostEqual(figures["energy_per_transaction_nj"] * 25 / nanojoules, 1, places=2)

        self.assertRegex(figures["critical_path"], r"u_\w+.* -> (.*u_\w+|rsp_o)")
        self.assertEqual(figures["extra_bits"], 0)
        self.assertNotIn("synthesizing", self.synth("moesi", "--seeds", "3").stderr)

    def test_power_is_measured_after_the_warming_and_before_the_flush(self):
        run = workload.record_workload(Design(TXSIM, "moesi", "small", tuple(LEAST)), None)
        requests = [cycle for cycle, bit in enumerate(run.ports["req_valid_i"]) if bit == "1"]
        reads = [cycle for cycle, bit in enumerate(run.ports["axi_arvalid_o"]) if bit == "1"]
        measured = run.measured_cycles()
        self.assertTrue(requests[0] < measured.start < measured.stop < requests[-1])
        self.assertEqual(
            sum(cycle in measured for cycle in reads), run.result["counters"]["memory.reads"]
        )


class RefusesBadDesigns(FlowTest):
    def synth_with(self, file, old, new):
        rtl = Path(shutil.copytree(ROOT / "rtl", self.folder / "rtl"))
        replace(rtl / file, old, new)
        return self.synth("moesi", "--rtl", rtl, "--workload", "none")

    def test_latch(self):
        run = self.synth_with(
            "coherence/l1/txc_l1_data.sv", "assign mask", "always_latch if (fill_i) mask"
        )
        self.assert_refused(run, "$dlatch")

    def test_loop(self):
        run = self.synth_with("coherence/l1/txc_core_unit.sv", "!admission_i.deferred", "!accepted")
        self.assert_refused(run, "check -assert")


class SlowBitsAndMacros(FlowTest):
    def test_each_protocol_has_its_papers_bits(self):
        papers = {"hmtx": (13, 13), "dptm": (16, 0), "tokentm": (19, 16), "litetm": (2, 2)}
        for protocol, bits in papers.items():
            figures = self.figures(protocol, "--workload", "none")
            self.assertEqual((figures["tm_bits_per_l1_line"], figures["tm_bits_per_l2_line"]), bits)
            self.assertGreater(figures["extra_bits"], 0)

    def test_srams_that_the_settings_leave_unused_are_not_counted(self):
        plain = self.figures("litetm", "--workload", "none")
        pool = self.figures(
            "litetm", "--set", "threads=2", "--set", "scheduler=pool", "--workload", "none"
        )
        self.assertEqual(pool["sram_bits"], plain["sram_bits"])
        self.assertGreater(pool["flops"], plain["flops"])

    def test_designers_own_macros_and_cells(self):
        usual = self.figures("moesi")
        own = Path(shutil.copytree(next(self.folder.glob("*/macros")), self.folder / "own"))
        for file in own.iterdir():
            replace(file, "sram_2x", "vendor_2x")
        slower = re.sub(
            r'(cell_\w+ \(scalar\) { values \(")', r"\g<1>1", (own / "srams.lib").read_text()
        )
        (own / "srams.lib").write_text(slower)
        replace(own / "srams.lib", "area : ", "area : 1")
        cells = Path(shutil.copy(DEFAULT_LIBERTY, self.folder / "cells.lib"))
        replace(cells, "area : 96;", "area : 196;")

        figures = self.figures("moesi", "--srams", own, "--liberty", cells)
        self.assertEqual(figures["sram_bits"], usual["sram_bits"])
        self.assertGreater(figures["sram_area_um2"], usual["sram_area_um2"] + 2_000_000)
        self.assertGreater(figures["logic_area_um2"], usual["logic_area_um2"] + 100_000)
        self.assertGreater(1000 / figures["fmax_mhz"], 1000 / usual["fmax_mhz"] + 9)
        picojoules = (each["power"]["sram_mw"] / each["fmax_mhz"] for each in (figures, usual))
        self.assertAlmostEqual(*picojoules, delta=0.001)


if __name__ == "__main__":
    unittest.main()
