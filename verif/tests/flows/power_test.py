"""The power of netlists so small that it can be worked out."""

import unittest

from flow_support import IHP, FlowTest

from asic import flow
from cells import sram_model
from common.tools import FlowError, yosys
from energy import netlist, workload
from replay import recording


class PowerWorkedByHand(FlowTest):
    """At 100 MHz and 1.8 V, with transitions of 0.06 ns and a load of 25 fF on each output. Those
    are points of the tables of OSU's library, from which the figures in pJ and pF are copied."""

    SDC = """create_clock -name clk -period 10 [get_ports clk_i]
      set_clock_transition 0.06 [get_clocks clk]
      set_input_delay 0 -clock clk [get_ports {rst_ni a_i}]
      set_input_transition 0.06 [get_ports {rst_ni a_i}]
      set_output_delay 0 -clock clk [all_outputs]
      set_load 0.025 [all_outputs]"""

    def power(self, cell, given, expected):
        """The first cycle is not measured."""
        self.stage(
            f"module txc_top(clk_i, rst_ni, a_i, y_o); input clk_i, rst_ni, a_i; output y_o; {cell} endmodule"
        )
        (self.folder / "constraints.sdc").write_text(self.SDC)
        flow.time_netlist(self.folder)
        read = "read_liberty -lib cells/1.lib; read_liberty -lib macros/srams.lib"
        yosys(self.folder / "json.ys", read, "read_verilog netlist.v; write_json netlist.json")
        ports = {"rst_ni": ["1"] * len(given), "a_i": list(given), "y_o": list(expected)}
        result = {
            "name": "",
            "first_cycle": 1,
            "cycles": len(given) - 1,
            "commits": 1,
            "fallbacks": 1,
        }
        flat = netlist.flattened(flow.read_modules(self.folder))
        return workload.measure(self.folder, flat, recording.Recording(ports, result), 1.8, 100)

    def assert_near(self, value, expected):
        self.assertAlmostEqual(value / expected, 1, delta=0.001)

    def test_inverter(self):
        # One rise and one fall in four cycles. An idle input keeps its value.
        power = self.power("INVX1 gate (.A(a_i), .Y(y_o));", "01x00", "10011")
        picojoules = 0.023574 + 0.008669 + (0.025 + 0.00932456) * 1.8**2
        self.assert_near(power.logic_mw, picojoules / 40)
        self.assert_near(power.leakage_mw, 0.0221741e-6)
        self.assert_near(power.transaction_nj, picojoules / 2 / 1000)
        self.assertEqual((power.clock_mw, power.sram_mw), (0, 0))

    def test_flop_that_holds_its_value(self):
        power = self.power("DFFPOSX1 flop (.CLK(clk_i), .D(a_i), .Q(y_o));", "000", "000")
        picojoules = 0.006865 + 0.11034 + (0.0279235 + 0.0274634) / 2 * 1.8**2
        self.assert_near(power.clock_mw, picojoules / 10)
        self.assertEqual(power.logic_mw, 0)

    def test_sram_that_always_writes_and_reads_one_cycle_in_four(self):
        cell = """sram_2x1 array (.clk_i(clk_i), .read_i(a_i), .read_index_i(a_i), .read_data_o(y_o),
                                  .write_i(rst_ni), .write_index_i(a_i), .write_data_i(a_i));"""
        model = sram_model.estimate(2, 1, IHP)
        picojoules = round(model.write_pj, 2) + round(model.read_pj, 2) / 4
        self.assert_near(self.power(cell, "01000", "xxxxx").sram_mw, picojoules / 10)

    def test_netlist_that_differs_from_the_recording(self):
        with self.assertRaisesRegex(FlowError, "differ from the RTL's in cycle 2"):
            self.power("INVX1 gate (.A(a_i), .Y(y_o));", "010", "100")


if __name__ == "__main__":
    unittest.main()
