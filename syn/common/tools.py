"""Runs the tools of the flow. Some print an error and carry on, so each log is searched too."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

SYN = Path(__file__).resolve().parents[1]
ROOT = SYN.parent

ERROR_LINE = re.compile(
    r"^(?:ABC: )?(?:\*\* cmd )?error\b.*|.*: error\b.*", re.IGNORECASE | re.MULTILINE
)


class FlowError(Exception):
    pass


class InputError(FlowError):
    """The command's fault, and not the design's."""


def run(command: Sequence[str | Path], printed: Path, log: Path | None = None) -> str:
    """Runs in the folder of `printed`, as the WebAssembly tools see little beyond that."""
    with printed.open("w") as output:
        try:
            done = subprocess.run(
                command, cwd=printed.parent, stdout=output, stderr=subprocess.STDOUT, check=False
            )
        except FileNotFoundError as error:
            raise InputError(f"{command[0]} is not installed") from error
    text = printed.read_text(errors="replace")
    log = log if log and log.exists() else printed
    errors = ERROR_LINE.findall(text) or ERROR_LINE.findall(log.read_text(errors="replace"))
    if errors or done.returncode != 0:
        shown = errors[:10] or text.splitlines()[-10:]
        raise FlowError("\n  ".join([f"{Path(command[0]).name} has failed; see {log}", *shown]))
    return text


def program_named(variable: str, usual: str) -> str:
    """A relative path is made whole, as each tool runs in its build's folder."""
    name = os.environ.get(variable, usual)
    return os.path.abspath(name) if os.sep in name else name


def require(*programs: str) -> None:
    """Names all that are missing, before any work is done."""
    if missing := [program for program in programs if not shutil.which(program)]:
        raise InputError(f"not installed: {', '.join(missing)}")


def txsim(command: Sequence[str | Path], folder: Path | None = None) -> str:
    """For a run that is shorter than the building of its model."""
    variables = os.environ | {"TXSIM_OPTIMIZE": "-O0", "TXSIM_FAILURE_WAVE": "none"}
    done = subprocess.run(
        command, cwd=folder, env=variables, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        kind = InputError if done.returncode == 2 else FlowError
        raise kind(done.stderr.strip() or done.stdout.strip())
    return done.stdout


def yosys_program() -> str:
    return program_named("YOSYS", "yosys")


def yosys_version() -> str:
    return " ".join(subprocess.check_output([yosys_program(), "-V"], text=True).split()[:2])


def yosys(script: Path, *commands: str) -> str:
    """Leaves the commands as a script, with its log beside it."""
    script.write_text("\n".join(commands) + "\n")
    log = script.with_suffix(".log")
    run([yosys_program(), "-q", "-l", log.name, "-s", script.name], script.with_suffix(".out"), log)
    return log.read_text(errors="replace")


def sta(script: Path) -> str:
    command = ["sta", "-no_splash", "-no_init", "-exit", script.name]
    return run(command, script.with_suffix(".log"))
