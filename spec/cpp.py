"""Prints the generated parts of the C++, and of the SDK's header."""

import json
from collections import defaultdict
from collections.abc import Iterable

import sources
from declarations import (
    COUNTERS,
    FIRMWARE_COUNTERS,
    INPUTS,
    LIST,
    PARAMETERS,
    PARTS,
    PROTOCOLS,
    ROOT,
    SETTINGS,
    TESTBENCH_COUNTERS,
    TRAITS,
    Part,
    Setting,
    camel_case,
    read,
    snake_case,
    users_of,
)


def quoted(text: str) -> str:
    return json.dumps(text)


def protocol_set(protocols: Iterable[Part]) -> str:
    return "{" + ", ".join(f"Protocol::k{protocol.name}" for protocol in protocols) + "}"


# ---- Enumerations of the RTL


def enumerator(member: sources.Member, prefix: str = "") -> str:
    return "k" + member.name.removeprefix(prefix).replace("_", "")


def members(qualified: str, prefix: str = "") -> None:
    for each in sources.enumeration(qualified):
        comment = f"  // {each.comment}" if each.comment else ""
        print(f"{enumerator(each, prefix)} = {each.number},{comment}")


def names(qualified: str, prefix: str = "") -> None:
    """As scenarios and histories spell them. A trailing capital stays with its word, as in minu."""
    for each in sources.enumeration(qualified):
        name = each.name.removeprefix(prefix)
        print(quoted(snake_case(name[:-1] + name[-1].lower())) + ",")


def identifiers(qualified: str) -> None:
    print(*(quoted(each.name) + "," for each in sources.enumeration(qualified)))


def comments(qualified: str) -> None:
    for each in sources.enumeration(qualified):
        print(quoted(each.comment) + ",")


def bare_members(qualified: str, prefix: str = "") -> None:
    print(*(enumerator(each, prefix) + "," for each in sources.enumeration(qualified)))


def state_names() -> None:
    """By number, with an empty name for each gap."""
    spelled = {
        each.number: each.name for each in sources.enumeration("txc_trace_pkg::state_name_e")
    }
    print(*(quoted(spelled.get(n, "").replace("_", "-")) + "," for n in range(max(spelled) + 1)))


def constant(name: str) -> None:
    print(f"inline constexpr int k{name} = {sources.constant(name)};")


def bit_fields(qualified: str, wanted: str = "") -> None:
    for name, (lsb, bits) in sources.layout(qualified, wanted.split()).items():
        print(f"static constexpr BitField k{camel_case(name)}{{{lsb}, {bits}}};")


def parameter_default(declaration: str, name: str) -> None:
    (default,) = (each.default for each in PARAMETERS if each.parameter == name)
    print(f"inline constexpr {declaration} = {default:#x};")


def abort_bits() -> None:
    for each in sources.enumeration("txc_pkg::cause_e"):
        print(f"TXC_{each.name.removeprefix('Cause').upper()} = 1 << {each.number},")


def register_csrs(writable: int, first_writable: int, first_read_only: int) -> None:
    for each in sources.enumeration("txc_pkg::register_e"):
        first = first_writable if each.number < writable else first_read_only - writable
        name = snake_case(each.name.removeprefix("Reg")).upper()
        print(f"TXC_CSR_{name} = {first + each.number:#x},")


def pin_structs(*kinds: str) -> None:
    """Each field has a whole word, in the order in which sv.pins() reads and writes them."""
    for kind in kinds:
        print(f"struct {camel_case(kind.removesuffix('_t'))} {{")
        for _, name in sources.pins(kind):
            print(f"std::uint64_t {name} = 0;")
        print(f"bool operator==(const {camel_case(kind.removesuffix('_t'))}&) const = default;")
        print("};\n")


# ---- Protocols


def protocol_members() -> None:
    for protocol in PROTOCOLS:
        print(f"k{protocol.name},")


def trait_fields() -> None:
    for name, meaning in TRAITS.items():
        print(f"// {meaning[0].upper()}{meaning[1:]}.\nbool {name} = false;")


def protocol_rows() -> None:
    for each in PROTOCOLS:
        traits = ", ".join(f".{name} = true" for name in TRAITS if each.has(name))
        texts = f"{quoted(each.folder.name)}, {quoted(each.table['summary'])}"
        print(f"ProtocolInfo{{Protocol::k{each.name}, {texts}, {{{traits}}}}},")


def default_protocols() -> None:
    for use, name in LIST["defaults"].items():
        (protocol,) = (each for each in PROTOCOLS if each.folder.name == name)
        print(f"inline constexpr Protocol k{camel_case(use)}Protocol = Protocol::k{protocol.name};")


def registry(tree: str, kind: str) -> None:
    """`KIND_of`, which gives each protocol the object of the nearest folder in its lineage that has
    a KIND.cpp. That file defines `FOLDER_KIND`."""

    def supplier(protocol: Part) -> str:
        folders = (part.folder.name for part in protocol.lineage)
        found = (name for name in folders if (ROOT / tree / name / f"{kind}.cpp").exists())
        return f"{next(found, 'plain')}_{kind}"

    suppliers = [supplier(protocol) for protocol in PROTOCOLS]
    result = f"const {camel_case(kind)}&"
    print("// NOLINTBEGIN(readability-redundant-declaration): the linter reads all sources as one")
    for name in sorted(set(suppliers) - {f"plain_{kind}"}):
        print(f"{result} {name}();")
    print("// NOLINTEND(readability-redundant-declaration)")
    print(f"\n{result} {kind}_of(Protocol protocol) {{")
    print(f"constexpr std::array kRegistry = {{{', '.join(suppliers)}}};")
    print("return kRegistry.at(static_cast<std::size_t>(protocol))();\n}")


def help_examples() -> None:
    for command, lines in read(ROOT / "spec" / "examples.toml").items():
        print(f'{{{quoted(command)}, R"(\n{lines})"}},')


def key_rows() -> None:
    """The settings that concern fewer protocols than their group does, and then the groups."""
    for part in PARTS:
        for setting in part.settings:
            if setting.needs or setting.unless:
                print(f"KeyOwners{{{quoted(setting.key)}, {protocol_set(users_of(setting))}}},")
    for part in PARTS:
        owners = list(filter(part.concerns, PROTOCOLS))
        if len(owners) < len(PROTOCOLS):
            print(f"KeyOwners{{{quoted(part.group + '.')}, {protocol_set(owners)}}},")


def counter_names() -> None:
    for name in COUNTERS:
        print(f"{quoted(name)},")


def firmware_counter_names() -> None:
    for name in FIRMWARE_COUNTERS:
        print(f"counter::k{camel_case(name)},")


def counter_constants() -> None:
    for name in TESTBENCH_COUNTERS:
        print(f"inline constexpr const char* k{camel_case(name)} = {quoted(name)};")


# ---- Settings


def field(setting: Setting) -> str:
    name = setting.key.rpartition(".")[2]
    if setting.enum:
        return f"{setting.enum} {name} = {setting.enum}::k{camel_case(str(setting.default))};"
    kind = "bool" if isinstance(setting.default, bool) else "int"
    return f"{kind} {name} = {str(setting.default).lower()};"


def groups() -> dict[str, list[Setting]]:
    grouped = defaultdict(list)
    for setting in SETTINGS:
        grouped[setting.key.rpartition(".")[0]].append(setting)
    return grouped


def group_types() -> None:
    for setting in SETTINGS:
        if setting.enum:
            choices = ", ".join(f"k{camel_case(name)}" for name in setting.choices)
            print(f"enum class {setting.enum} : std::uint8_t {{ {choices} }};")
    for group, settings in groups().items():
        if group:
            print(f"\nstruct {camel_case(group)}Settings {{", *map(field, settings), "};", sep="\n")


def config_fields() -> None:
    for group, settings in groups().items():
        fields = [f"{camel_case(group)}Settings {group}{{}};"] if group else map(field, settings)
        print(*fields, sep="\n")


def setting_rows() -> None:
    for each in SETTINGS:
        group, _, name = each.key.rpartition(".")
        outer = f"&Config::{group}, &{camel_case(group)}Settings" if group else "&Config"
        least, most = each.limits()
        values = f"{'powers' if each.powers else 'range'}({least}, {most})"
        if each.names():
            values = f"one_of({quoted(' '.join(each.names()))})"
        texts = f"{quoted(each.key)}, {values}, {quoted(each.parameter or each.macro)}, "
        texts += quoted(each.help)
        print(f"setting_at<{outer}::{name}>({texts}),")


def input_rows() -> None:
    for each in INPUTS:
        kind = "" if each.type.startswith("logic") else each.type
        print(f"input({quoted(each.path)}, {quoted(kind)}, {each.value}),")
