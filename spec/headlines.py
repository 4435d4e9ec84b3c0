"""Prints the README's headlines, from the manual's data files."""

import re

from figures import is_stale, print_rows, recorded

STALE = "†"


def cell(table: str, row: str, column: str) -> str:
    """The cell's figure without its spread, in the first row whose labels begin with `row`."""
    heading, *rows = recorded(table)["rows"]
    found = next(each for each in rows if re.match(rf"{row}\b", " ".join(each)))
    return str(found[heading.index(column)].partition(" ")[0])


def costs() -> list[list[str]]:
    columns = ("Area", "MHz", "L1 bits", "L2 bits")
    builds = [row[0].partition("-")[0] for row in recorded("synth/costs")["rows"][1:]]
    return [
        ["Protocol", "Area over `moesi`'s", "MHz", "Bits added to an L1 line", "To an L2 line"],
        *([f"`{name}`", *(cell("synth/costs", name, c) for c in columns)] for name in builds),
    ]


def sentences() -> dict[str, str]:
    """Each is under the name of the table that it quotes."""
    designs = recorded("plots/area")["rows"][2:]  # past the lock itself
    templates = {
        "hmtx/cores": (
            "On four cores, HMTX runs four sequential loops {}× as fast; on 16, {}×.",
            [("4", "Mean"), ("16", "Mean")],
        ),
        "dptm/false_sharing": (
            "On 16 cores, DPTM runs three false-sharing patterns {}× as fast as `besteffort`.",
            [("DPTM", "Mean")],
        ),
        "litetm/performance": (
            (
                "On eight cores, LiteTM runs four kernels at {}× the speed of TokenTM; "
                "the least contended at {}×."
            ),
            [("LiteTM", "Mean"), ("LiteTM", "cluster")],
        ),
        "plots/area": (
            "On four cores and eight workloads, the speedup over a global lock is "
            + ", ".join(f"{{}}× with `{row[0]}`" for row in designs)
            + ".",
            [(row[0], "Speedup") for row in designs],
        ),
        "synth/power": (
            "A transaction on a hash table costs {} nJ under `besteffort`, and {} nJ under a lock.",
            [("besteffort", "nJ a transaction"), ("moesi", "nJ a transaction")],
        ),
        "schedulers/means": (
            (
                "With four threads a core, LiteTM runs six workloads {}× as fast under Shrink, "
                "and {}× under the simpler Pool."
            ),
            [("litetm 4", "shrink"), ("litetm 4", "pool")],
        ),
        "speed/random": (
            (
                "`txsim` checks {} thousand random accesses a second on four cores of `moesi`, "
                "and {} thousand of `hmtx`."
            ),
            [("moesi 4", "Accesses"), ("hmtx 4", "Accesses")],
        ),
        "coverage/coverage": (
            "The tests reach {} of the functional coverage bins, and {} of the RTL's lines.",
            [("functional bins", "share"), ("lines", "share")],
        ),
        "mutants/deliberate": (
            "The checkers catch {} of {} deliberate bugs.",
            [("Killed by the checker", "Bugs"), ("In all", "Bugs")],
        ),
    }
    return {
        table: template.format(*(cell(table, *place) for place in places))
        for table, (template, places) in templates.items()
    }


def show() -> None:
    marks = {name: STALE * is_stale(recorded(name)) for name in ["synth/costs", *sentences()]}
    print(f"\n{recorded('synth/costs')['method']}{marks['synth/costs']}\n")
    print_rows(costs())
    for table, sentence in sentences().items():
        print(f"- {sentence}{marks[table]}")
    print(f"\n{STALE} The RTL has changed since this was measured.\n" * any(marks.values()))
