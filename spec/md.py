"""Prints the manual's tables of what is declared."""

from collections.abc import Iterable, Sequence

import sources
from declarations import (
    COUNTERS,
    INPUTS,
    PARAMETERS,
    PROTOCOLS,
    SETTINGS,
    TESTBENCH_COUNTERS,
    TRAITS,
    Setting,
    users_of,
)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print()
    print("| " + " | ".join(header) + " |")
    print("|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def code(*names: object) -> str:
    return ", ".join(f"`{name}`" for name in names if name != "")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def users(setting: Setting) -> str:
    protocols = users_of(setting)
    return "all" if protocols == PROTOCOLS else code(*(each.folder.name for each in protocols))


def parameters() -> None:
    numbers = ", ".join(f"`{each.name}` ({each.table['number']})" for each in PROTOCOLS)
    protocol = (code("Protocol"), "The protocol", PROTOCOLS[0].name, numbers, "all", "`--protocol`")
    rows = (
        (
            code(s.parameter),
            sentence(s.help),
            s.rtl_default(),
            s.rtl_values(),
            users(s),
            code(s.key),
        )
        for s in PARAMETERS
    )
    table(
        ("Parameter", "Meaning", "Default", "Values", "Protocols", "In `txsim`"), (protocol, *rows)
    )


def inputs() -> None:
    keys = {setting.key for setting in SETTINGS}
    rows = (
        (code(each.path), code(each.type), sentence(each.help), code(*({each.value} & keys)))
        for each in INPUTS
    )
    table(("Field of `settings_i`", "Type", "Meaning", "In `txsim`"), rows)


def settings() -> None:
    rows = (
        (
            code(s.key),
            sentence(s.help),
            str(s.default).lower(),
            code(*s.names()) or s.rtl_values(),
            users(s),
            "yes" if s.parameter or s.macro else "",
        )
        for s in SETTINGS
    )
    table(("Setting", "Meaning", "Default", "Values", "Protocols", "New model"), rows)


def counters() -> None:
    table(("Counter", "Counts"), ((code(name), text) for name, text in COUNTERS.items()))


def testbench_counters(*prefixes: str) -> None:
    rows = (
        (code(name), text)
        for prefix in prefixes
        for name, text in TESTBENCH_COUNTERS.items()
        if name.startswith(prefix)
    )
    table(("Counter", "Counts"), rows)


def operations() -> None:
    members = sources.enumeration("txc_pkg::op_e")
    table(
        ("`op`", "Number", "Effect"),
        ((code(m.name), m.number, sentence(m.comment)) for m in members),
    )


def registers(qualified: str, prefix: str) -> None:
    """Of 32 bits each, from an enumeration of their indices."""
    rows = (
        (code(f"{4 * m.number:#04x}"), code(m.name.removeprefix(prefix)), sentence(m.comment))
        for m in sources.enumeration(qualified)
    )
    table(("Offset", "Register", "Meaning"), rows)


def traits() -> None:
    rows = (
        (code(name), sentence(text), code(*(p.folder.name for p in PROTOCOLS if p.has(name))))
        for name, text in TRAITS.items()
    )
    table(("Trait", "Meaning", "Protocols"), rows)
