"""spec/seam.py finds each way in which shared code can name a protocol, and nothing else."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SEAM = Path(__file__).resolve().parents[2] / "spec" / "seam.py"

LEAKS = {
    "rtl/coherence/a.sv": "txc_token_table u_table ();",
    "sdk/lib/a.c": "/* On best-effort HTM */",
    "sim/a.cpp": 'puts("try moesi");',
    "sim/b.hpp": "class LiteTmReport;",
    "tb/a.cpp": "if (protocol == Protocol::kHmtx) {}",
    "tb/b.cpp": "return config.tokens.retries;",
    "tb/protocols/software.cpp": "return config.dptm.getx;",
    "verif/a.hpp": '#include "verif/protocols/token/oracle.hpp"',
}

OPEN = "[" * 3  # spelled out, Cog's marker would make this file a generated one
ALLOWED = {
    "tb/a.cpp": "// The MOESI states\nif (config.traits().has_tokens) use(line.tokens.writer);",
    "tb/b.cpp": f"// {OPEN}cog cpp.protocol_members() ]]]\nkHmtx,\n// {OPEN}end]]]",
    "tb/protocols/hmtx/a.cpp": "return config.hmtx.sla;",
    "verif/tests/a_test.cpp": "play(Protocol::kDptm);",
}


class SeamTest(unittest.TestCase):
    def lint(self, files):
        with tempfile.TemporaryDirectory() as root:
            for name, text in files.items():
                Path(root, name).parent.mkdir(parents=True, exist_ok=True)
                Path(root, name).write_text(f"\n{text}\n")
            command = [sys.executable, "-B", SEAM, root]
            return subprocess.run(command, capture_output=True, text=True, check=False)


class Lint(SeamTest):
    def test_names_the_file_and_line_of_each_leak(self):
        run = self.lint(LEAKS)
        self.assertEqual(run.returncode, 1)
        places = [line.partition(": ")[0] for line in run.stderr.splitlines()]
        self.assertEqual(places, [f"{name}:2" for name in LEAKS])

    def test_allows_traits_generated_text_tests_and_a_protocols_own_folder(self):
        run = self.lint(ALLOWED)
        self.assertEqual((run.returncode, run.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()
