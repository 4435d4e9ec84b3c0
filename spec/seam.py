#!/usr/bin/env python3
"""Fails if a shared source names a protocol. Only the protocols' own folders, the tests and
generated text may; shared code goes by traits, sockets and registries."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from declarations import FOLDERS, PROTOCOLS, ROOT

SHARED = ("rtl", "sdk", "sim", "tb", "verif")
SUFFIXES = {".sv", ".cpp", ".hpp", ".c", ".h"}
EXEMPT = re.compile(r"protocols/\w+/|/tests/|^verif/(formal|programs)/")
GENERATED = re.compile(r"\[\[\[cog .*?\[\[\[end\]\]\]", re.DOTALL)


def protocol_names() -> re.Pattern[str]:
    """Each protocol however it is spelled, and any module, package, header or setting of a
    protocol's folder. MOESI in capitals names the states that all protocols have, and may stay."""
    plain, *others = PROTOCOLS
    spellings = (re.sub(r"(?<=.)(?=[A-Z])", "[-_ ]?", each.name) for each in others)
    folders = "|".join(FOLDERS)
    keys = "|".join(re.escape(each.key) for part in FOLDERS.values() for each in part.settings)
    return re.compile(
        rf"(?:(?<![a-zA-Z])|(?<=[a-z])(?=[A-Z]))(?i:{'|'.join(spellings)})(?![a-z])"
        rf"|\b(?:k?{plain.name}|{plain.folder.name}|{keys})\b"
        rf"|txc_(?:{folders})_|protocols/(?:{folders})/"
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
