"""Prints the generated parts of the SystemVerilog."""

from collections import defaultdict
from collections.abc import Callable, Iterable

import sources
from declarations import (
    COUNTERS,
    INPUTS,
    PARAMETERS,
    PROTOCOLS,
    ROOT,
    SETTINGS,
    TRAITS,
    Part,
    camel_case,
    snake_case,
)

CFG_FIELDS = {snake_case(each.parameter): each for each in PARAMETERS}


def print_list(items: Iterable[str]) -> None:
    print(",\n".join(items))


def print_enum(base: str, name: str, members: Iterable[str]) -> None:
    print(f"typedef enum {base} {{")
    print_list(f"{member} = {number}" for number, member in enumerate(members))
    print(f"}} {name};\n")


def is_one_of(protocols: list[Part], variable: str) -> str:
    names = [protocol.name for protocol in protocols]
    return (
        f"{variable} == {names[0]}"
        if len(names) == 1
        else f"{variable} inside {{{', '.join(names)}}}"
    )


# ---- txc_pkg


def choices() -> None:
    print_enum("int", "protocol_e", (protocol.name for protocol in PROTOCOLS))
    for setting in SETTINGS:
        if isinstance(setting.choices, dict):
            base = (
                "int" if setting.parameter else f"logic [{setting.limits()[1].bit_length() - 1}:0]"
            )
            print(f"// {setting.help[0].upper()}{setting.help[1:]}.")
            print_enum(base, setting.rtl_enum(), setting.choices.values())


def cfg_fields() -> None:
    for name, parameter in CFG_FIELDS.items():
        print(f"{parameter.type} {name};")


def default_cfg() -> None:
    print(f"protocol: {PROTOCOLS[0].name},")
    print_list(f"{name}: {each.rtl_default()}" for name, each in CFG_FIELDS.items())


def settings_types() -> None:
    fields: dict[str, dict[str, str]] = defaultdict(dict)
    for each in INPUTS:
        group, _, name = each.path.rpartition(".")
        fields[group][name] = f"{each.type} {name};  // {each.help}"
        if group:
            fields[""][group] = f"{group}_settings_t {group};"
    for group in sorted(fields, key=lambda group: not group):
        print("typedef struct packed {", *fields[group].values(), sep="\n")
        print(f"}} {group}_settings_t;\n" if group else "} settings_t;")


# ---- The parameters of txc_top


def parameters(last: str = ",") -> None:
    print("parameter int Protocol = DefaultCfg.protocol,  // a protocol_e")
    for name, each in CFG_FIELDS.items():
        comma = last if each is PARAMETERS[-1] else ","
        print(f"// {each.help[0].upper()}{each.help[1:]}")
        print(f"parameter {each.type} {each.parameter} = DefaultCfg.{name}{comma}")


def cfg_of_parameters() -> None:
    print_list(f"{name}: {each.parameter}" for name, each in CFG_FIELDS.items())


def passed_parameters() -> None:
    print_list(f".{each.parameter}({each.parameter})" for each in CFG_FIELDS.values())


def parameter_checks() -> None:
    def check(name: str, wrong: str, right: str) -> None:
        print(f'if ({wrong}) begin : g_{snake_case(name)}\n$error("{name} must be {right}");\nend')

    last = len(PROTOCOLS) - 1
    check("Protocol", f"outside(Cfg.protocol, 0, {last})", f"0 to {last}")
    for name, each in CFG_FIELDS.items():
        if each.multiple:
            wrong = f"Cfg.{name} % {each.multiple} != 0"
        else:
            least, most = each.limits()
            wrong = (
                f"{'no_power_of_two' if each.powers else 'outside'}(Cfg.{name}, {least}, {most})"
            )
        check(each.parameter, wrong, each.rtl_values())


# ---- The seam


def trait_fields() -> None:
    for name, meaning in TRAITS.items():
        print(f"// {meaning[0].upper()}{meaning[1:]}.\nlogic {name};")


def trait_values() -> None:
    for name in TRAITS:
        owners = [protocol for protocol in PROTOCOLS if protocol.has(name)]
        print(f"traits.{name} = {is_one_of(owners, 'cfg.protocol') if owners else 0};")


def providers(provides: Callable[[Part], bool]) -> dict[Part, list[Part]]:
    """The protocols that each folder serves: they take the nearest that they extend."""
    served = defaultdict(list)
    for protocol in PROTOCOLS:
        if provider := next(filter(provides, protocol.lineage), None):
            served[provider].append(protocol)
    return served


def rules(function: str) -> None:
    """Calls each protocol's function of this name, with just the arguments that it declares."""

    def arguments(part: Part) -> list[str] | None:
        return sources.arguments(part.folder / f"txc_{part.folder.name}_pkg.sv", function)

    for part, protocols in providers(lambda part: arguments(part) is not None).items():
        values = {part.payload: "payload"} | {name: f"cfg.{name}" for name in CFG_FIELDS}
        passed = ", ".join(values.get(name, name) for name in arguments(part) or [])
        call = f"{function} = txc_{part.folder.name}_pkg::{function}({passed});"
        row = f"if ({is_one_of(protocols, 'cfg.protocol')})"
        print(f"{row} {call}" if len(row + call) < 96 else f"{row} begin\n{call}\nend")


def plugs(socket: str, parameters: str = ".Cfg(Cfg)") -> None:
    """Fills txc_SOCKET with each protocol's txc_FOLDER_SOCKET. Outputs that it lacks are zero."""
    outputs = sources.outputs(ROOT / "rtl" / "protocols" / f"txc_{socket}.sv")

    def tie_off(driven: Iterable[str]) -> None:
        for name, zero in outputs.items():
            if name not in driven:
                print(f"assign {name} = {zero};")

    def module(part: Part) -> str:
        return f"txc_{part.folder.name}_{socket}"

    served = providers(lambda part: (part.folder / f"{module(part)}.sv").exists())
    opening = "if"
    for part, protocols in served.items():
        print(f"{opening} ({is_one_of(protocols, 'Cfg.protocol')}) begin : g_{part.folder.name}")
        print(f"{module(part)} #({parameters}) u_plug (.*);")
        tie_off(sources.outputs(part.folder / f"{module(part)}.sv"))
        opening = "end else if"
    if sum(map(len, served.values())) < len(PROTOCOLS):
        print("end else begin : g_empty")
        tie_off([])
    print("end")


# ---- The testbench's side


def settings_from_words() -> None:
    for n, each in enumerate(INPUTS):
        cast = f"$bits(settings.{each.path})" if each.type.startswith("logic") else each.type
        value = f"{cast}'(settings_i[{n}])"
        if each.type == "line_addr_t":
            value = f"line_of(widened(settings_i[{n}] << OffsetBits))"
        print(f"settings.{each.path} <= {value};")


def pins_from_words(port: str, kind: str, first: str) -> None:
    for n, (field_type, name) in enumerate(sources.pins(kind)):
        word = f"words_i[{first}+{n}]"
        is_address = field_type == "addr_t"
        value = f"widened(32'({word}))" if is_address else f"$bits({port}.{name})'({word})"
        print(f"{port}.{name} <= {value};")


def words_from_pins(port: str, kind: str, first: str) -> None:
    for n, (field_type, name) in enumerate(sources.pins(kind)):
        value = f"narrowed({port}.{name})" if field_type == "addr_t" else f"{port}.{name}"
        print(f"assign words_o[{first}+{n}] = 64'({value});")


def pin_counts(*kinds: str) -> None:
    for kind in kinds:
        name = camel_case(kind.removesuffix("_t"))
        print(f"localparam int {name}Words = {len(sources.pins(kind))};")


def settings_words() -> None:
    print(f"input int settings_i[{len(INPUTS)}],")


def counters() -> None:
    print_enum("int", "counter_e", (f"Count{camel_case(name)}" for name in COUNTERS))
