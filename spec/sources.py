"""Finds declarations in the SystemVerilog, where its own enumerations and ports are the source."""

import re
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from declarations import ROOT


def without_comments(path: Path) -> str:
    return re.sub(r"//.*", "", path.read_text())


@dataclass(frozen=True)
class Member:
    name: str
    number: int
    comment: str


@cache
def enumeration(qualified: str) -> list[Member]:
    """The members of one such as txc_pkg::op_e, which must have a line each."""
    package, name = qualified.split("::")
    (path,) = (path for folder in ("rtl", "tb") for path in (ROOT / folder).rglob(f"{package}.sv"))
    (body,) = re.findall(rf"typedef enum[^{{;]*{{([^}}]*)}} {name};", path.read_text())
    members: list[Member] = []
    for member, number, comment in re.findall(
        r"(?m)^ +(\w+) *(?:= *(\S+?))?,? *(?:// (.*))?$", body
    ):
        following = members[-1].number + 1 if members else 0
        members.append(Member(member, int(number) if number else following, comment))
    return members


def arguments(package: Path, function: str) -> list[str] | None:
    """The names of a function's arguments, or None if the package lacks the function."""
    text = without_comments(package) if package.exists() else ""
    header = re.search(rf"function automatic \w+ {function}\((.*?)\);", text, re.DOTALL)
    return re.findall(r"(\w+)\s*(?:,|$)", header[1]) if header else None


def outputs(module: Path) -> dict[str, str]:
    """For each output of a module, the SystemVerilog for its zero."""
    ports = re.findall(r"output +(\w+) *(?:\[.*?\])? *(\w+) *(\[?)", without_comments(module))
    return {name: f"'{{default: {kind}'(0)}}" if array else "'0" for kind, name, array in ports}


def in_compile_order(folder: Path) -> list[str]:
    """The folder's sources: first the packages, each after those that it uses."""
    paths = sorted(folder.rglob("*.sv"))
    packages = {path.stem: path for path in paths if path.stem.endswith("_pkg")}
    uses = {
        name: sorted(packages.keys() & re.findall(r"(\w+)::", without_comments(path)))
        for name, path in packages.items()
    }
    first = [packages[name] for name in TopologicalSorter(uses).static_order()]
    return [str(p.relative_to(folder)) for p in first + [p for p in paths if p not in first]]
