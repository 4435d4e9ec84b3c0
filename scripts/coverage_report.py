#!/usr/bin/env python3
"""Writes an HTML report of txsim's coverage files, and fails if they miss the aims."""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[1] / each) for each in ("spec", "verif/coverage")]

from arguments import exit_with
from figures import DataFile, Row, print_rows
from points import Point, by_owner, lines_of, read_points, share, source_of

LINE_AIM = 0.98
STYLE = """
body { font: 15px system-ui; margin: 2em } table { border-collapse: collapse; margin: 1em 0 }
td, th { padding: 1px 8px; text-align: left; border-bottom: 1px solid #eee }
.source td { font: 13px monospace; white-space: pre; border: 0 }
.hit { background: #dfd } .missed { background: #fbb } .excluded { background: #eee; color: #666 }
"""


def tally(points: Sequence[Point]) -> Row:
    verdicts = Counter(point.verdict() for point in points)
    return [*(f"{verdicts[v]:,}" for v in ("hit", "missed", "excluded")), f"{share(points):.1%}"]


def page_name(owner: str) -> str:
    """It needs no quoting, as a file's name or in a link."""
    return re.sub(r"[^\w-]", "_", Path(owner).stem, flags=re.ASCII) + ".html"


class Link(str):
    """HTML. Any other cell is text, and may come from a coverage file."""


def link_to(owner: str) -> Link:
    return Link(f'<a href="{page_name(owner)}">{escape(owner)}</a>')


def html_row(cells: Row, style: str = "", tag: str = "td") -> str:
    texts = (cell if isinstance(cell, Link) else escape(str(cell)) for cell in cells)
    return f'<tr class="{style}">' + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"


def html_table(heading: Row, rows: Iterable[str], style: str = "") -> str:
    return "\n".join([f'<table class="{style}">', html_row(heading, tag="th"), *rows, "</table>"])


def write_page(path: Path, title: str, *parts: str) -> None:
    title = escape(title)
    head = f'<!doctype html><meta charset="utf-8"><title>{title}</title><style>{STYLE}</style>'
    path.write_text("\n".join([head, f"<h1>{title}</h1>", *parts]), encoding="utf-8")


def points_table(points: Iterable[Point]) -> str:
    """The missed come first, and the excluded last."""
    order = ["missed", "hit", "excluded"]
    rows = (
        html_row([point.group, point.name, point.count, point.excuse], point.verdict())
        for point in sorted(points, key=lambda point: order.index(point.verdict()))
    )
    return html_table(["group", "name", "count", "exclusion"], rows)


def source_table(file: str, lines: Iterable[Point]) -> str:
    counted = {int(line.name): (line.count, line.verdict()) for line in lines}
    rows = []
    texts = dict(enumerate(source_of(file), 1))
    for number in sorted(texts.keys() | counted.keys()):
        count, verdict = counted.get(number, ("", ""))
        rows.append(html_row([number, count, texts.get(number, "")], verdict))
    return html_table(["line", "count", ""], rows, "source")


def index_table(title: str, points: Iterable[Point]) -> str:
    rows = (
        html_row([link_to(owner), *tally(own)], "missed" if share(own) < 1 else "")
        for owner, own in by_owner(points).items()
    )
    return html_table([title, "hit", "missed", "excluded", ""], rows)


def report(folder: Path, files: Sequence[Path], data: DataFile) -> int:
    bins, code = read_points(files)
    lines = lines_of(code)
    branches = [point for point in code if point.group == "branch"]
    kinds = {"functional bins": bins, "lines": lines, "branches": branches}

    folder.mkdir(parents=True, exist_ok=True)
    for protocol, own in by_owner(bins).items():
        write_page(folder / page_name(protocol), protocol, points_table(own))
    for file, own in by_owner(code).items():
        unreached = points_table(point for point in own if not point.count)
        source = source_table(file, lines_of(own))
        write_page(folder / page_name(file), file, unreached, source)
    index = folder / "index.html"
    write_page(index, "Coverage", *(index_table(kind, points) for kind, points in kinds.items()))

    rows: list[Row] = [["", "hit", "missed", "excluded", "share"]]
    rows += [
        [kind, *(tally(points) if points else ["not counted", "", "", ""])]
        for kind, points in kinds.items()
    ]
    print_rows(rows)
    print(f"The report is {index}")
    data.save("coverage", "make coverage", "The share leaves out the excluded points.", rows)
    return int(not bins or not lines or share(bins) < 1 or share(lines) < LINE_AIM)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the report")
    parser.add_argument("files", type=Path, nargs="+", help="written by txsim --coverage")
    arguments = parser.parse_args()
    return report(arguments.folder, arguments.files, DataFile(None, "coverage"))


if __name__ == "__main__":
    exit_with(main)
