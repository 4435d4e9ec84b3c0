"""What the measuring commands share: their arguments, and how they refuse bad input."""

import argparse
import shutil
import sys
import tomllib
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any, NoReturn

BAD_INPUT = 2


class InputError(Exception):
    pass


def program(name: str) -> str:
    """The whole path of the program that a shell would run."""
    found = shutil.which(name)
    if found is None:
        raise InputError(f"{name}: there is no such program")
    return str(Path(found).absolute())


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is no number above 0")
    return int(text)


def require_known(kind: str, names: Iterable[str], known: Collection[str]) -> None:
    if unknown := set(names) - set(known):
        raise InputError(f"unknown {kind} '{min(unknown)}'; there are {', '.join(known)}")


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except RecursionError:
        raise InputError(f"{path}: it nests too deeply") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def exit_with(main: Callable[[], int | None]) -> NoReturn:
    try:
        sys.exit(main())
    except (InputError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
