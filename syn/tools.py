"""Runs the tools of the flow. Some print an error and carry on, so each log is searched too."""

import os
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

SYN = Path(__file__).resolve().parent
ROOT = SYN.parent

ERROR_LINE = re.compile(
    r"^(?:ABC: )?(?:\*\* cmd )?error\b.*|.*: error\b.*", re.IGNORECASE | re.MULTILINE
)


class FlowError(Exception):
    pass


def run(command: Sequence[str | Path], printed: Path, log: Path | None = None) -> str:
    """Runs in the folder of `printed`, as the WebAssembly tools see little beyond that."""
    with printed.open("w") as output:
        try:
            done = subprocess.run(
                command, cwd=printed.parent, stdout=output, stderr=subprocess.STDOUT, check=False
            )
        except FileNotFoundError as error:
            raise FlowError(f"{command[0]} is not installed") from error
    text = printed.read_text(errors="replace")
    log = log if log and log.exists() else printed
    errors = ERROR_LINE.findall(text) or ERROR_LINE.findall(log.read_text(errors="replace"))
    if errors or done.returncode != 0:
        shown = errors[:10] or text.splitlines()[-10:]
        raise FlowError("\n  ".join([f"{Path(command[0]).name} has failed; see {log}", *shown]))
    return text


def yosys_program() -> str:
    return os.environ.get("YOSYS", "yosys")


def yosys(script: Path, *commands: str) -> str:
    """Leaves the commands as a script, with its log beside it."""
    script.write_text("\n".join(commands) + "\n")
    log = script.with_suffix(".log")
    run([yosys_program(), "-q", "-l", log.name, "-s", script.name], script.with_suffix(".out"), log)
    return log.read_text(errors="replace")


def sta(script: Path) -> str:
    command = ["sta", "-no_splash", "-no_init", "-exit", script.name]
    return run(command, script.with_suffix(".log"))
