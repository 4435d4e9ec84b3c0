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


def package_text(package: str) -> str:
    (path,) = (path for folder in ("rtl", "tb") for path in (ROOT / folder).rglob(f"{package}.sv"))
    return path.read_text()


@cache
def rtl_packages() -> str:
    return "".join(map(without_comments, sorted((ROOT / "rtl").rglob("*_pkg.sv"))))


def constant(name: str) -> int:
    """A localparam of the RTL's packages that is a number or one bit, such as MaxCores."""
    ((value, shift),) = re.findall(rf"localparam \w+ {name} = (\d+)(?: << (\d+))?;", rtl_packages())
    return int(value) << int(shift or 0)


def address(name: str) -> int:
    """A localparam of the RTL's packages that is a number of 32 bits, in hexadecimal."""
    (digits,) = re.findall(rf"localparam logic \[31:0\] {name} = 'h(\w+);", rtl_packages())
    return int(digits, 16)


def fields(name: str, text: str) -> list[tuple[str, str]]:
    """The types and names in a packed struct, from bit 0 up; or none, if `name` is no struct."""
    body = re.search(rf"typedef struct packed {{([^}}]*)}} {name};", text)
    return re.findall(r"(\S[^;]*?) +(\w+);", body[1])[::-1] if body else []


def pins(name: str) -> list[tuple[str, str]]:
    """The types and names in a struct of one of txc_top's ports, as it declares them."""
    return fields(name, rtl_packages())[::-1]


def width(kind: str, text: str) -> int:
    """The bits of a type that `text` declares."""
    kind = kind.rpartition("::")[2]
    if vector := re.fullmatch(r"logic(?: \[(?:(\w+)-1|(\d+)):0\])?", kind):
        return constant(vector[1]) if vector[1] else int(vector[2] or 0) + 1
    if members := fields(kind, text):
        return sum(width(member, text) for member, _ in members)
    (base,) = re.findall(rf"typedef (?:enum )?(logic(?: \[\S+\])?) (?:{{[^}}]*}} )?{kind};", text)
    return width(base, text)


def layout(qualified: str, wanted: list[str]) -> dict[str, tuple[int, int]]:
    """The lowest bit and the width of some fields of a packed struct; by default, of all in use."""
    package, name = qualified.split("::")
    own = re.sub(r"//.*", "", package_text(package))
    text = rtl_packages() if own in rtl_packages() else own + rtl_packages()
    wanted = wanted or [field for _, field in fields(name, own) if field != "unused"]
    found: dict[str, tuple[int, int]] = {}
    lsb = 0
    for kind, field in fields(name, own):
        if found.keys() >= set(wanted):
            break
        found[field] = lsb, width(kind, text)
        lsb += found[field][1]
    return {field: found[field] for field in wanted}


@cache
def enumeration(qualified: str) -> list[Member]:
    """The members of one such as txc_pkg::op_e, which must have a line each."""
    package, name = qualified.split("::")
    (body,) = re.findall(rf"typedef enum[^{{;]*{{([^}}]*)}} {name};", package_text(package))
    members: list[Member] = []
    for member, number, comment in re.findall(
        r"(?m)^ +(\w+) *(?:= *(\S+?))?,? *(?:// (.*))?$", body
    ):
        following = members[-1].number + 1 if members else 0
        members.append(Member(member, int(number) if number else following, comment))
    return members


def ranges(package: str, function: str) -> list[tuple[str, str]]:
    """The first and last member of each range, in a function that only returns `x inside {...}`."""
    pattern = rf"function automatic logic {function}\([^)]*\);\s*return \w+ inside {{([^}}]*)}};"
    (items,) = re.findall(pattern, package_text(package))
    ends = (re.findall(r"\w+", item) for item in items.split(","))
    return [(names[0], names[-1]) for names in ends]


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
    """The folder's sources: first the packages, each after those that it uses. The SoC's and the
    board's are left to lists of their own, as they need Ibex and an FPGA's cells."""
    apart = {"soc", "board"}
    paths = sorted(p for p in folder.rglob("*.sv") if apart.isdisjoint(p.relative_to(folder).parts))
    packages = {path.stem: path for path in paths if path.stem.endswith("_pkg")}
    uses = {
        name: sorted(packages.keys() & re.findall(r"(\w+)::", without_comments(path)))
        for name, path in packages.items()
    }
    first = [packages[name] for name in TopologicalSorter(uses).static_order()]
    return [str(p.relative_to(folder)) for p in first + [p for p in paths if p not in first]]
