"""Copies of rtl/ with one fault each, and runs of txsim on them."""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from declarations import ROOT

Result = dict[str, Any]

RTL = ROOT / "rtl"


class DoesNotBuild(Exception):
    pass


@dataclass(frozen=True)
class Edit:
    file: str
    offset: int
    old: str
    new: str

    @staticmethod
    def of_text(file: str, old: str, new: str) -> "Edit":
        text = (RTL / file).read_text()
        if text.count(old) != 1:
            raise SystemExit(f"rtl/{file} must have just one `{old}`")
        return Edit(file, text.index(old), old, new)


@contextmanager
def broken_rtl(edit: Edit) -> Iterator[Path]:
    """The copy's parent is free for other files."""
    with tempfile.TemporaryDirectory(prefix="txcache mutant ") as folder:
        copy = Path(shutil.copytree(RTL, Path(folder) / "rtl"))
        text = (copy / edit.file).read_text()
        end = edit.offset + len(edit.old)
        (copy / edit.file).write_text(text[: edit.offset] + edit.new + text[end:])
        yield copy


@dataclass(frozen=True)
class Txsim:
    program: str
    optimization: str = "-O1"

    def execute(
        self, command: Sequence[str | Path], **variables: str
    ) -> subprocess.CompletedProcess[str]:
        variables |= {"TXSIM_OPTIMIZE": self.optimization, "TXSIM_FAILURE_WAVE": "none"}
        environment = os.environ | variables
        return subprocess.run(command, capture_output=True, text=True, check=False, env=environment)

    def fails_test(self, rtl: Path, test: str) -> bool:
        """The tests must have been built beside txsim."""
        program = Path(self.program).parent / "verif" / "tests" / "txc_tests"
        run = self.execute([program, f"--gtest_filter={test}"], TXC_TESTED_RTL=str(rtl))
        if "the model does not build" in run.stdout:
            raise DoesNotBuild(run.stdout)
        if "[ RUN " not in run.stdout:
            raise SystemExit(f"no test is named {test}")
        return run.returncode != 0

    def failure(self, rtl: Path, arguments: Sequence[str | Path]) -> Result | None:
        """The first failed run, with the accesses of the runs before it added to its own."""
        run = self.execute([self.program, *arguments, "--rtl", rtl, "--json"])
        if "the model does not build" in run.stderr:
            raise DoesNotBuild(run.stderr)
        if run.returncode not in (0, 1):
            raise SystemExit(f"{run.args}: status {run.returncode}\n{run.stderr}")
        accesses = 0
        for result in map(json.loads, run.stdout.splitlines()):
            accesses += result["accesses"]
            if result["result"] == "fail":
                return dict(result, accesses=accesses)
        return None


def machine_flags(protocol: str, settings: str) -> list[str]:
    """`tiny` with two cores, unless the settings say otherwise."""
    flags = ["--protocol", protocol, "--machine", "tiny", "--cores", "2"]
    return flags + [word for setting in settings.split() for word in ("--set", setting)]
