"""Static timing, which must leave no path out."""

import re
import unittest

from flow_support import IHP, FlowTest, replace

from asic import flow
from cells import sram_model
from common.tools import FlowError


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
        self.stage(self.NETLIST)

    def assert_fails(self, file, old, new, reason):
        replace(self.folder / file, old, new)
        with self.assertRaisesRegex(FlowError, reason):
            flow.time_netlist(self.folder)

    def test_path_from_an_sram_has_its_access_time(self):
        fast, path = flow.time_netlist(self.folder)
        self.assertEqual(path, "array -> flop")
        access = sram_model.estimate(2, 1, IHP).access_ns
        replace(self.folder / "macros" / "srams.lib", f'"{access:.3f}"', f'"{access + 1:.3f}"')
        self.assertAlmostEqual(
            1000 / flow.time_netlist(self.folder)[0] - 1000 / fast, 1, delta=0.005
        )

    def test_path_from_a_falling_edge_needs_twice_the_period(self):
        whole = flow.time_netlist(self.folder)[0]
        replace(self.folder / "macros" / "srams.lib", "rising_edge", "falling_edge")
        self.assertAlmostEqual(flow.time_netlist(self.folder)[0], whole / 2, delta=0.1)

    def test_constraints_in_other_units(self):
        usual = flow.time_netlist(self.folder)[0]
        sdc = self.folder / "constraints.sdc"
        text = sdc.read_text().replace("-time ns -capacitance pF", "-time ps -capacitance fF")
        sdc.write_text(re.sub(r"\d\.\d+", lambda number: str(1000 * float(number[0])), text))
        self.assertEqual(flow.time_netlist(self.folder)[0], usual)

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


if __name__ == "__main__":
    unittest.main()
