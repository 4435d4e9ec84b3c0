"""Reads txsim's coverage files, and says of each point whether it is hit, missed or excluded."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from arguments import InputError, read_toml
from declarations import ROOT


@dataclass(frozen=True)
class Point:
    """A functional bin of a protocol, or a block or branch of a file."""

    owner: str
    group: str
    name: str
    count: int
    excuse: str = ""
    lines: tuple[int, ...] = ()

    def verdict(self) -> str:
        return "hit" if self.count else "excluded" if self.excuse else "missed"


def line_numbers(ranges: str) -> tuple[int, ...]:
    """From text like 4,6-9."""
    bounds = (part.split("-") for part in ranges.split(","))
    return tuple(line for ends in bounds for line in range(int(ends[0]), int(ends[-1]) + 1))


def source_of(file: str) -> list[str]:
    """The report shows this text, so a coverage file may not name just any file. Coverage of an
    earlier release may name one that has since moved, which then has no text."""
    if Path(file).parts[:1] != ("rtl",) or ".." in Path(file).parts:
        raise InputError(f"{file!r} has coverage, but is no file of rtl/")
    return (ROOT / file).read_text().splitlines() if (ROOT / file).exists() else []


def function_at(file: str, line: int) -> str:
    """The name of the function that has this line, if one does."""
    since = "\n".join(source_of(file)[:line]).rpartition("endfunction")[2]
    found = re.search(r"^ *function .*?(\w+)\(", since, re.MULTILINE)
    return found[1] if found else ""


def read_counts(path: Path) -> Iterator[tuple[str, int]]:
    """txsim says in a comment how many points it has written."""
    text = path.read_text(errors="replace")
    missing = sum(map(int, re.findall(r"^# points: (\d+)$", text, re.MULTILINE)))
    for number, line in enumerate(text.split("\n"), 1):
        if found := re.fullmatch(r"C '(.*)' (\d+)", line):
            missing -= 1
            yield found[1], int(found[2])
        elif line and not line.startswith("#"):
            raise InputError(f"{path}:{number}: no line of a coverage file")
    if missing > 0 or text == "# SystemC::Coverage-3\n" or not text.endswith("\n"):
        raise InputError(f"{path}: the coverage file is cut short")


def read_points(files: Iterable[Path]) -> tuple[list[Point], list[Point]]:
    """The bins, and the points of the RTL."""
    counts: Counter[str] = Counter()
    for path in files:
        for key, count in read_counts(path):
            counts[key] += count
    exclusions = read_toml(ROOT / "verif" / "coverage" / "exclusions.toml")["exclude"]
    excuses = {name: rule["reason"] for rule in exclusions for name in rule["functions"]}
    bins, code = [], []
    for key, hits in counts.items():
        try:
            field = dict(part.split("\2") for part in key.split("\1")[1:])
            if "group" in field:
                excuse = field.get("excuse", "")
                bins.append(Point(field["h"], field["group"], field["o"], hits, excuse))
                continue
            file, first = field["f"], int(field["l"])
            excuse = excuses.get(function_at(file, first), "")
            lines = line_numbers(field["S"]) if "S" in field else ()
            kind = field["page"].removeprefix("v_")
            code.append(Point(file, kind, f"{first}: {field['o']}", hits, excuse, lines))
        except (KeyError, ValueError) as error:
            raise InputError(f"{key!r} is no point that txsim writes") from error
    return bins, code


def lines_of(code: Iterable[Point]) -> list[Point]:
    """A line is as well covered as the least covered of the blocks that it is in."""
    least: dict[tuple[str, int], Point] = {}
    for point in sorted(code, key=lambda point: (point.count, bool(point.excuse))):
        for line in point.lines:
            least.setdefault(
                (point.owner, line),
                Point(point.owner, "line", str(line), point.count, point.excuse),
            )
    return list(least.values())


def share(points: Iterable[Point]) -> float:
    verdicts = [point.verdict() for point in points if point.verdict() != "excluded"]
    return verdicts.count("hit") / len(verdicts) if verdicts else 1


def by_owner(points: Iterable[Point]) -> dict[str, list[Point]]:
    groups = defaultdict(list)
    for point in sorted(points, key=lambda point: (point.owner, point.group, point.name)):
        groups[point.owner].append(point)
    return groups
