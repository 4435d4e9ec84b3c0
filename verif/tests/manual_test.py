"""The README, the manual and the help hold true. $TXSIM names the simulator."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TXSIM = Path(os.environ["TXSIM"])
INDEX = ROOT / "docs" / "README.md"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

# Commands that take minutes or more. Only their input is checked.
SLOW = re.compile(r"--threads 3 --lines 2")
# What needs a screen, a cluster, a board or root; and what install_test.py and flows/ run.
NOT_HERE = re.compile(
    r"gtkwave |sbatch |picocom |openFPGALoader |.* nightly |"
    r"sudo |source |cmake |ctest |\.venv/bin/fusesoc |~/.local/|.*share/txcache/"
)


def blocks_of(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def commands_of(page):
    """Each command, with the lines that the page shows it to print."""
    for block in blocks_of(page, "sh"):
        yield from ((line, []) for line in block.splitlines())
    for block in blocks_of(page, "console"):
        for exchange in ("\n" + block).split("\n$ ")[1:]:
            command, *shown = exchange.splitlines()
            yield command, shown


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class ManualTest(unittest.TestCase):
    def setUp(self):
        """A folder that looks like a built checkout, and that the commands may litter."""
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="txcache manual ")))
        for part in ("examples", "rtl", "verif/litmus", "verif/scenarios"):
            shutil.copytree(ROOT / part, self.folder / part)
        (self.folder / "build").mkdir()
        for built in ("txsim", "txcc", "programs"):
            (self.folder / "build" / built).symlink_to(TXSIM.parent / built)

    def shell(self, command, **variables):
        path = f"{self.folder / 'build'}:{os.environ['PATH']}"
        environment = os.environ | {"PATH": path, "TXSIM_FAILURE_WAVE": ""} | variables
        return subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )

    def assert_runs(self, command, shown=()):
        run = self.shell(command)
        fails = any(line.startswith("FAIL") for line in shown)
        self.assertIn(
            run.returncode, {1} if fails else {0, 1} if "broken" in command else {0}, run.stdout
        )
        for line in shown:
            self.assertIn(line, run.stdout)

    def assert_valid(self, command):
        """txsim finds every mistake before it needs Verilator."""
        run = self.shell(command, TXSIM_VERILATOR="no-verilator")
        if run.returncode != 0:
            self.assertIn("cannot run no-verilator", run.stdout)

    def assert_make_has(self, command):
        makefile = (ROOT / "Makefile").read_text()
        for word in shlex.split(command, comments=True)[1:]:
            variable, equals, _ = word.partition("=")
            pattern = rf"\$[($]{variable}\b" if equals else rf"(?m)^{re.escape(word)}:"
            self.assertTrue(re.search(pattern, makefile), word)


class QuickCommandsRun(ManualTest):
    def test_each_page(self):
        for page in PAGES:
            for command, shown in commands_of(page):
                with self.subTest(page=page.name, command=command):
                    if command.removeprefix("sudo ").startswith("make "):
                        self.assert_make_has(command.removeprefix("sudo "))
                    elif SLOW.search(command):
                        self.assert_valid(command)
                    elif not NOT_HERE.match(command):
                        self.assert_runs(command, shown)


class HelpExamplesRun(ManualTest):
    def test_each_command(self):
        listed = self.shell("txsim --help").stdout.split("Subcommands:")[1].split("Examples:")[0]
        for name in ["", *re.findall(r"^  (\w+)", listed, re.MULTILINE)]:
            examples = self.shell(f"txsim {name} --help").stdout.split("Examples:")[1].strip()
            self.assertIn(f"txsim {name}", examples)
            for example in examples.splitlines():
                with self.subTest(example):
                    self.assert_runs(example)


class NamesExist(ManualTest):
    def test_commands_within_sentences(self):
        for page in PAGES:
            for code in re.findall(r"`([^`]+)`", prose_of(page)):
                with self.subTest(page=page.name, code=code):
                    if code.startswith("make "):
                        self.assert_make_has(code)
                    elif code.startswith("build/txsim "):
                        self.assert_valid(code)

    def test_pages_that_the_sources_name(self):
        folders = (
            "examples",
            "packaging",
            "rtl",
            "scripts",
            "sdk",
            "sim",
            "spec",
            "syn",
            "tb",
            "verif",
        )
        files = [ROOT / "Makefile", *(f for each in folders for f in (ROOT / each).rglob("*"))]
        for file in filter(Path.is_file, files):
            for page in re.findall(r"docs/[\w/-]+\.md", file.read_text(errors="replace")):
                with self.subTest(file=file, page=page):
                    self.assertTrue((ROOT / page).exists())

    def test_links(self):
        for page in [*PAGES, ROOT / "CHANGELOG.md"]:
            for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose_of(page)):
                target = page.parent / path if path else page
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    self.assertTrue(target.exists())
                    self.assertIn(anchor, anchors_of(target) if anchor else {""})

    def test_index_lists_every_page(self):
        for page in set(PAGES[1:]) - {INDEX}:
            self.assertIn(f"({page.relative_to(INDEX.parent)})", INDEX.read_text())


if __name__ == "__main__":
    unittest.main()
