"""The mapped netlist, simulated against the RTL."""

import re
import unittest

from flow_support import LEAST, TXSIM, FlowTest

import gates
from cells.technology import Technology
from common.design import Design
from common.tools import FlowError


class SlowNetlist(FlowTest):
    def test_agrees_with_the_rtl_until_a_gate_is_changed(self):
        design = Design(TXSIM, "moesi", "tiny", tuple(LEAST))
        rtl = gates.rtl_with_netlist(design, Technology(), self.folder / "build")
        self.assertIn("pass", gates.simulate(design, rtl, 200))

        mapped = rtl / "gates.sv"
        mapped.write_text(re.sub(r"(assign idle_o = )", r"\1~", mapped.read_text()))
        with self.assertRaisesRegex(FlowError, "the netlist has idle_o"):
            gates.simulate(design, rtl, 200)


if __name__ == "__main__":
    unittest.main()
