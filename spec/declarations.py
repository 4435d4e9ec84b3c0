"""Reads what is declared once: the protocols with their traits, and each part's settings,
parameters, inputs and counters."""

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
Table = dict[str, Any]


def read(path: Path) -> Table:
    return tomllib.loads(path.read_text())


def camel_case(name: str) -> str:
    return "".join(word.capitalize() for word in re.split(r"[-_. ]", name))


def snake_case(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower()


@dataclass(frozen=True)
class Setting:
    """A key of `--set`. Without a key, it is a parameter of txc_top that txsim does not offer."""

    key: str
    help: str
    default: bool | int | str
    range: list[int] = field(default_factory=list)
    powers: list[int] = field(default_factory=list)  # the least and the most power of two
    multiple: int = 0
    choices: list[str] | dict[str, str] = field(default_factory=list)  # with any names in txc_pkg
    enum: str = ""  # the type of a choice
    parameter: str = ""  # of txc_top
    type: str = "int"  # of that parameter
    macro: str = ""  # that sets a parameter of txc_pkg
    input: str = ""  # a field of settings_t
    needs: str = ""  # a trait
    unless: str = ""

    def names(self) -> list[str]:
        return ["false", "true"] if isinstance(self.default, bool) else list(self.choices)

    def limits(self) -> tuple[int, int]:
        least, most = self.range or self.powers or (0, len(self.names()) - 1)
        return least, most

    def rtl_enum(self) -> str:
        return f"{snake_case(self.enum)}_e" if isinstance(self.choices, dict) else ""

    def rtl_default(self) -> str:
        if isinstance(self.choices, dict):
            return self.choices[str(self.default)]
        if self.type == "addr_t":  # it keeps its place in a wider address space
            return f"addr_t'(32'h{self.default:_x}) << (AddrBits - 32)"
        return str(self.default)

    def rtl_values(self) -> str:
        if self.multiple:
            return f"a multiple of {self.multiple}"
        if isinstance(self.choices, dict):
            return " or ".join(f"{name} ({n})" for n, name in enumerate(self.choices.values()))
        least, most = self.limits()
        return f"{'a power of two from ' if self.powers else ''}{least} to {most}"


@dataclass(frozen=True)
class Input:
    """A field of settings_t. `value` is C++, in the scope of a Config."""

    path: str
    type: str
    value: str
    help: str


def input_of(setting: Setting) -> Input:
    bits = setting.limits()[1].bit_length()
    vector = "logic" if bits == 1 else f"logic [{bits - 1}:0]"
    return Input(setting.input, setting.rtl_enum() or vector, setting.key, setting.help)


class Part:
    """One file of declarations: a protocol's, or that of a part which all of them share."""

    def __init__(self, path: Path, base: "Part | None" = None) -> None:
        self.table = table = read(path)
        self.folder = path.parent
        self.lineage: list[Part] = [self, *(base.lineage if base else [])]
        self.name: str = table.get("name", "")
        self.group: str = table.get("group", self.folder.name if self.name else "")
        self.traits: dict[str, bool] = (base.traits if base else {}) | table.get("traits", {})
        self.payload: str = table.get("payload", base.payload if base else "payload")
        self.counters: dict[str, str] = table.get("counters", {})  # which monitors keep
        self.testbench_counters: dict[str, str] = table.get("testbench_counters", {})
        self.firmware_counters: dict[str, str] = table.get("firmware_counters", {})
        self.settings = [Setting(key, **each) for key, each in table.get("settings", {}).items()]
        self.parameters = [each for each in self.settings if each.parameter] + [
            Setting("", parameter=name, **each)
            for name, each in table.get("parameters", {}).items()
        ]
        self.inputs = [input_of(each) for each in self.settings if each.input] + [
            Input(path, **each) for path, each in table.get("inputs", {}).items()
        ]
        if unknown := self.traits.keys() - TRAITS.keys():
            raise ValueError(f"{path}: spec/protocols.toml has no trait {unknown.pop()}")

    def has(self, trait: str) -> bool:
        return self.traits.get(trait, False)

    def concerns(self, protocol: "Part") -> bool:
        if self in FOLDERS.values():
            return self in protocol.lineage
        return "needs" not in self.table or protocol.has(self.table["needs"])


def read_folders(names: list[str]) -> dict[str, Part]:
    folders: dict[str, Part] = {}
    for name in names:
        path = ROOT / "rtl" / "protocols" / name / "protocol.toml"
        base = read(path).get("extends")
        folders[name] = Part(path, folders[base] if base else None)
    return folders


LIST = read(ROOT / "spec" / "protocols.toml")
TRAITS: dict[str, str] = LIST["traits"]
FOLDERS = read_folders(LIST["folders"])
PROTOCOLS = sorted((f for f in FOLDERS.values() if f.name), key=lambda f: f.table["number"])
MACHINE, SCHED, BENCH = (Part(ROOT / "spec" / f"{n}.toml") for n in ("machine", "sched", "bench"))
PARTS = [MACHINE, *FOLDERS.values(), SCHED, BENCH]
SETTINGS = [setting for part in PARTS for setting in part.settings]
PARAMETERS = [parameter for part in PARTS for parameter in part.parameters]
INPUTS = [each for part in PARTS for each in part.inputs]
COUNTERS = {name: text for part in PARTS for name, text in part.counters.items()}
FIRMWARE_COUNTERS = [name for part in PARTS for name in part.firmware_counters]
TESTBENCH_COUNTERS = {
    name: text
    for part in PARTS
    for name, text in (part.testbench_counters | part.firmware_counters).items()
}

if [protocol.table["number"] for protocol in PROTOCOLS] != list(range(len(PROTOCOLS))):
    raise ValueError("the protocols' numbers must count from 0, with no gap and no repeat")


def users_of(setting: Setting) -> list[Part]:
    """The protocols on which the setting has an effect."""
    part = next(part for part in PARTS if setting in part.settings + part.parameters)
    return [
        protocol
        for protocol in PROTOCOLS
        if part.concerns(protocol)
        and (not setting.needs or protocol.has(setting.needs))
        and not protocol.has(setting.unless)
    ]
