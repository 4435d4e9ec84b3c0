#!/usr/bin/env python3
"""Fails if a shared source names a protocol. Only the protocols' own folders, the tests and
generated text may; shared code goes by traits, sockets and registries."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from declarations import FOLDERS, PROTOCOLS, ROOT

SHARED = ("rtl", "tb/model")
SUFFIXES = {".sv", ".cpp", ".hpp", ".c", ".h"}
EXEMPT = re.compile(r"protocols/\w+/|/tests/|^verif/(formal|programs)/")
GENERATED = re.compile(r"\[\[\[cog .*?\[\[\[end\]\]\]", re.DOTALL)


def protocol_names() -> re.Pattern[str]:
    """Each protocol however it is spelled, and any module, package or header of a protocol's folder.
    MOESI is also the name of the states that all protocols have, so only its identifier counts."""
    plain, *others = PROTOCOLS
    spellings = (re.sub(r"(?<=.)(?=[A-Z])", "[-_ ]?", each.name) for each in others)
    folders = "|".join(FOLDERS)
    return re.compile(
        rf"(?:(?<![a-zA-Z])|(?<=[a-z])(?=[A-Z]))(?i:{'|'.join(spellings)})(?![a-z])"
        rf"|\bk?{plain.name}\b|txc_(?:{folders})_|protocols/(?:{folders})/"
    )


def leaks(root: Path) -> Iterator[str]:
    names = protocol_names()
    for path in sorted(path for folder in SHARED for path in (root / folder).rglob("*")):
        name = str(path.relative_to(root))
        if path.suffix in SUFFIXES and not EXEMPT.search(name):
            text = GENERATED.sub(lambda found: "\n" * found[0].count("\n"), path.read_text())
            for number, line in enumerate(text.splitlines(), 1):
                if found := names.search(line):
                    yield f"{name}:{number}: shared code names {found[0]}: {line.strip()}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=ROOT, help="the tree to read")
    sys.exit("\n".join(leaks(parser.parse_args().root)) or None)
