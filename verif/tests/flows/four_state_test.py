"""No X of an idle input or of the power-up state reaches an output."""

import re
import shutil
import unittest
from pathlib import Path

from flow_support import LEAST, ROOT, TXSIM, FlowTest, replace

import gates
from common.design import Design
from common.tools import FlowError
from replay import four_state, recording


class FourStateTest(FlowTest):
    def design(self, protocol, *settings):
        """With a copy of the RTL, which a test may break."""
        rtl = Path(shutil.copytree(ROOT / "rtl", self.folder / "rtl"))
        return Design(TXSIM, protocol, "tiny", (*LEAST, *settings), rtl)

    def assert_known_until(self, design, traffic, file, old, new, reason):
        build = self.folder / "build"
        four_state.write_netlist(design, build)
        four_state.replay(build, traffic)

        replace(self.folder / "rtl" / file, old, new)
        four_state.write_netlist(design, build)
        with self.assertRaisesRegex(FlowError, reason):
            four_state.replay(build, traffic)


class UnknownInputs(FourStateTest):
    def test_each_input_is_a_control_or_the_payload_of_a_valid(self):
        ports = dict(recording.PORT.findall((ROOT / "rtl" / "txc_top.sv").read_text()))
        payloads = {
            name for name in ports if any(re.fullmatch(each, name) for each in recording.PAYLOADS)
        }
        payloads |= recording.STRUCTS.keys()
        others = {
            name for name in ports.keys() - payloads if not re.search("valid_i|ready_i|_o$", name)
        }
        self.assertEqual(others, {"clk_i", "rst_ni", "settings_i", "stall_i", "dma_resume_i"})
        self.assertEqual(recording.while_valid("0110", "01"), "01xx")
        masked = recording.fields_while_valid(["01101010"], "fetch_req_t", 2)
        self.assertEqual(masked, ["01xx1010"])

    def test_reach_no_output_until_an_idle_id_is_shifted_by(self):
        design = self.design("moesi")
        self.assert_known_until(
            design,
            recording.record(design, gates.traffic(design, 20)),
            "coherence/home/txc_axi_port.sv",
            "valid ? Clients'(1) << id : '0",
            "Clients'(valid) << id",
            reason=r"_o is x",
        )


class SlowPowerUp(FourStateTest):
    def test_is_unknown_to_no_output_until_a_flop_with_no_reset_is_shifted_by(self):
        design = self.design("tokentm", "cores=2")
        whole = recording.record(design, gates.traffic(design, 4))
        self.assert_known_until(
            design,
            recording.Recording({port: bits[:100] for port, bits in whole.ports.items()}, {}),
            "coherence/l1/txc_core_unit.sv",
            "answered_q ? harts_t'(1) << held_q.hart : '0",
            "harts_t'(answered_q) << held_q.hart",
            reason=r"cycle \d+: \w+_o is",
        )


if __name__ == "__main__":
    unittest.main()
