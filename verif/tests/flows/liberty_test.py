"""Reading Liberty files, and mapping to their cells."""

import gzip
import re
import tempfile
import unittest
from pathlib import Path

from flow_support import FlowTest

from cells.boolean import parse_function
from cells.technology import DEFAULT_LIBERTY, Technology
from common.tools import InputError, yosys


class TakesRealLibraries(FlowTest):
    def setUp(self):
        """OSU's library as two files, of which the first is gzipped and has no inverter."""
        super().setUp()
        text = DEFAULT_LIBERTY.read_text()
        header, cut = text[: text.index("cell (")], text.index("cell (INVX1)")
        self.files = self.folder / "first.lib.gz", self.folder / "second.lib"
        self.files[0].write_bytes(gzip.compress(f"{text[:cut]}}}".encode()))
        self.files[1].write_text(header.replace("osu018_stdcells", "second") + text[cut:])

    def stage_cells(self, files, *dont_use):
        return Technology(files, dont_use).stage_cells(Path(tempfile.mkdtemp(dir=self.folder)))

    def mapped(self, *dont_use):
        cells = self.stage_cells(self.files, *dont_use)
        (cells.folder / "top.v").write_text(
            "module top(input c, a, b, output reg q, output y);"
            " always @(posedge c) q <= a ^ b; assign y = a & b; endmodule"
        )
        steps = "read_verilog top.v", "proc; techmap", f"dfflibmap {cells.flags}", cells.abc()
        return set(re.findall(r"cell \\(\w+)", yosys(cells.folder / "top.ys", *steps, "dump")))

    def test_cells_come_from_each_file_unless_left_out(self):
        usual = self.mapped()
        self.assertLessEqual({"DFFPOSX1", "XOR2X1"}, usual)
        fewer = self.mapped("X*OR2X1", "DFFPOSX1")
        self.assertFalse(fewer & {"DFFPOSX1", "XOR2X1", "XNOR2X1"})
        self.assertTrue(any(cell.startswith("DFF") for cell in fewer))

    def test_mistakes_are_named(self):
        cut, prose = self.folder / "cut.lib.gz", self.folder / "notes.lib"
        cut.write_bytes(self.files[0].read_bytes()[:-100])
        prose.write_text("These are no cells.")
        for files, dont_use, reason in (
            (self.files, ["XRO*"], "no cell is named 'XRO"),
            ((*self.files, DEFAULT_LIBERTY), [], "has AND2X1 too"),
            ((cut,), [], "cut.lib.gz: Compressed file ended"),
            ((prose,), [], "notes.lib: not a Liberty file"),
        ):
            with self.assertRaisesRegex(InputError, reason):
                self.stage_cells(files, *dont_use)

    def test_operators_bind_as_liberty_says(self):
        for text, meaning in (
            ("A ^ B C", lambda a, b, c: (a ^ b) & c),
            ("A+B*C", lambda a, b, c: a | (b & c)),
            ("!A (B|C)'", lambda a, b, c: (1 - a) & (1 - (b | c))),
            ("(!((A B)+C)) & 1", lambda a, b, c: 1 - (a & b | c)),
        ):
            rows = [meaning(n & 1, n >> 1 & 1, n >> 2) for n in range(8)]
            self.assertEqual(list(parse_function(text).table), rows, text)


if __name__ == "__main__":
    unittest.main()
