"""The mechanical mutations of rtl/: a flipped operator, a dropped term or a dropped assignment."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from broken_rtl import RTL, Edit

FLIPS = {"&&": "||", "||": "&&", "==": "!=", "!=": "==", "&": "|", "|": "&", "^": "&"}
FLIPS |= {"+": "-", "-": "+", "<": "<=", ">": ">=", ">=": ">"}

OPERAND = r"[!~]?[\w.:]+(?:\[[^]]*\][\w.]*)*(?:\([^()]*\))?(?: [!=]= [\w.:']+)?"
OPERATOR = re.compile(rf"(?<= )(?:{'|'.join(map(re.escape, FLIPS))})(?=\s)")
NEGATION = re.compile(r"[!~](?=[\w(])")
TERM = re.compile(rf" (?:&&|\|\|)\s+{OPERAND}(?=[);,]|\s+(?:&&|\|\||\?))")
ASSIGNMENT = re.compile(r"(?:^ +|\) |else |: )(\w[\w.\[\]]* +[|&]?<?= [^;]*);", re.MULTILINE)

# Comments, assertions, loop headers and what only sizes the design.
NOT_LOGIC = re.compile(
    r"//[^\n]*|`ifndef SYNTHESIS.*?`endif|\bfor \([^\n]*?;[^\n]*?;[^)]*\)"
    r"|\b(?:parameter|localparam)\b[^\n]*|\btypedef [^;{]*(?:\{[^}]*\})?[^;]*;",
    re.DOTALL,
)


@dataclass(frozen=True)
class Mutation:
    name: str  # stays the same while its line's text does
    line: int
    edit: Edit

    def __str__(self) -> str:
        old, new = (" ".join(text.split()) for text in (self.edit.old, self.edit.new))
        change = f"`{old}` to `{new}`" if new else f"drop `{old}`"
        return f"{self.edit.file}:{self.line}: {change}"


def edits_of(file: str, text: str) -> Iterator[Edit]:
    logic = NOT_LOGIC.sub(lambda found: "\0" * len(found[0]), text)
    for found in OPERATOR.finditer(logic):
        yield Edit(file, found.start(), found[0], FLIPS[found[0]])
    for pattern, group in ((NEGATION, 0), (TERM, 0), (ASSIGNMENT, 1)):
        for found in pattern.finditer(logic):
            yield Edit(file, found.start(group), text[found.start(group) : found.end(group)], "")


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def shuffled_mutations(seed: int) -> list[Mutation]:
    """All those of txc_top. A change to the RTL leaves the others in their order."""
    mutations = []
    outside = {RTL / "txc_cfg_check.sv", *(RTL / "soc").rglob("*.sv")}
    for path in sorted(set(RTL.rglob("*.sv")) - outside):
        text = path.read_text()
        seen: Counter[str] = Counter()
        for edit in edits_of(str(path.relative_to(RTL)), text):
            line = text.count("\n", 0, edit.offset)
            alike = digest(edit.file, text.split("\n")[line].split(), edit.old.split())
            seen[alike] += 1
            mutations.append(Mutation(digest(alike, seen[alike])[:8], line + 1, edit))
    return sorted(mutations, key=lambda mutation: digest(seed, mutation.name))
