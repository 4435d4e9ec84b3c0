"""The SoC's top level for a board, in a bench of its own."""

import tempfile
import unittest
from pathlib import Path

from flow_support import ROOT, FlowTest, execute

from board import sources

ANSWER = "168 primes below 1000, whose sum is 76127\n"


class BoardTest(FlowTest):
    def setUp(self):
        super().setUp()
        # Verilator's makefile refuses a folder whose path has a space.
        self.build = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def compile(self, source):
        program = self.folder / "program.elf"
        built = execute(ROOT / "sdk" / "txcc", "--soc", source, "-o", program)
        self.assertEqual(built.returncode, 0, built.stderr)
        return program

    def bitstream(self, program, *flags):
        return execute(ROOT / "syn" / "bitstream.py", program, "--folder", self.build, *flags)


class Board(BoardTest):
    def test_prints_the_answer_and_fails_with_a_program_that_fails(self):
        run = self.bitstream(self.compile(ROOT / "examples" / "riscv" / "primes.c"), "--only=rtl")
        self.assertEqual(run.stdout, f"The RTL prints: {ANSWER}", run.stderr)

        (self.folder / "fails.c").write_text("int main(void) { return 3; }\n")
        sources.write_image(self.compile(self.folder / "fails.c"), self.build)
        failed = execute("rtl-bench/bench", cwd=self.build)
        self.assertNotEqual(failed.returncode, 0)
        self.assertIn("the program has failed", failed.stdout)

    def test_refuses_what_is_no_program_for_the_soc_or_too_large(self):
        source = self.folder / "large.c"
        source.write_text("char large[1 << 18] = {1};\nint main(void) { return *large; }\n")
        self.assert_refused(
            self.bitstream(source, "--only=rtl"), "not a program from `txcc --soc`", status=2
        )
        self.assert_refused(
            self.bitstream(self.compile(source), "--only=rtl"), "the board 262,144", status=2
        )


class SlowBoard(BoardTest):
    def test_netlist_prints_the_answer(self):
        program = self.compile(ROOT / "examples" / "riscv" / "primes.c")
        run = self.bitstream(program, "--only=netlist")
        self.assertIn(f"The netlist prints: {ANSWER}", run.stdout, run.stderr)


if __name__ == "__main__":
    unittest.main()
