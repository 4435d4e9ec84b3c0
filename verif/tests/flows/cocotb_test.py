"""Runs verif/tests/cocotb/ in Icarus, which cannot read the RTL, on a netlist of whole operators."""

import shutil
import unittest

from flow_support import ROOT, FlowTest, execute, replace

from common.tools import yosys

TESTS = ROOT / "verif" / "tests" / "cocotb"
RUNNER = """
from cocotb_tools.runner import get_runner
icarus = get_runner("icarus")
icarus.build(sources=["top.v"], hdl_toplevel="txc_cocotb_top", build_dir=".", always=True)
icarus.test(test_module="axi_peers", hdl_toplevel="txc_cocotb_top", seed=1, test_filter={!r})
"""


class AxiPeers(FlowTest):
    def simulate(self, tests=None):
        yosys(
            self.folder / "top.ys",
            "read_slang -j 1 -F rtl/files.f txc_cocotb_top.sv --top txc_cocotb_top",
            "proc -noopt; opt_clean; memory -nomap -nordff; bwmuxmap; opt_expr -keepdc; opt_clean",
            "write_verilog -noattr top.v",
        )
        return execute("python3", "-c", RUNNER.format(tests), cwd=self.folder).stdout

    def test_agree_with_the_rtl_until_it_is_broken(self):
        shutil.copytree(ROOT / "rtl", self.folder / "rtl")
        shutil.copytree(TESTS, self.folder, dirs_exist_ok=True)
        self.assertIn("TESTS=4 PASS=4", self.simulate())

        replace(self.folder / "rtl/io/txc_dma_channel.sv", "offset_t'(len_i) << size_i", "'1")
        self.assertIn("TESTS=1 PASS=0 FAIL=1", self.simulate("bursts_wrap"))


if __name__ == "__main__":
    unittest.main()
