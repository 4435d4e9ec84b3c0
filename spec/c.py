"""Prints the generated parts of the firmware's C."""

import sources
from declarations import FIRMWARE_COUNTERS, SETTINGS, camel_case, snake_case


def macro(name: str) -> str:
    """A trailing capital stays with its word, as in TXC_OP_MINU."""
    return "TXC_" + snake_case(name[:-1] + name[-1].lower()).upper()


def bare_type(qualified: str) -> str:
    """Such as `report` for txc_token_pkg::report_t."""
    return qualified.partition("::")[2].rpartition("_")[0]


def members(qualified: str, prefix: str = "") -> None:
    for each in sources.enumeration(qualified):
        print(f"{macro(prefix + each.name)} = {each.number},")


def constants(*names: str) -> None:
    for name in names:
        print(f"#define {macro(name)} {sources.constant(name)}")


def most(key: str) -> None:
    """The highest value of a setting's parameter."""
    setting = next(each for each in SETTINGS if each.key == key)
    print(f"#define {macro('Max' + setting.parameter)} {setting.limits()[1]}")


def addresses(*names: str) -> None:
    for name in names:
        print(f"#define {macro(name)} {sources.address(name):#x}U")


def width(qualified: str) -> None:
    bits = sources.width(qualified, sources.rtl_packages())
    print(f"#define TXC_{bare_type(qualified).upper()}_BITS {bits}")


def fields(qualified: str, wanted: str = "") -> None:
    """A function for each field of a packed struct, which takes it out of a word."""
    for name, (lsb, bits) in sources.layout(qualified, wanted.split()).items():
        print(f"static inline uint32_t txc_{bare_type(qualified)}_{name}(uint64_t word) {{")
        print(f"return word >> {lsb} & {(1 << bits) - 1:#x};\n}}")


def packer(qualified: str, wanted: str) -> None:
    """A function that makes a word of these fields of a packed struct."""
    layout = sources.layout(qualified, wanted.split())
    parameters = ", ".join(f"uint64_t {name}" for name in wanted.split())
    terms = " | ".join(f"{name} << {layout[name][0]}" for name in wanted.split())
    print(f"static inline uint64_t txc_{bare_type(qualified)}({parameters}) {{")
    print(f"return {terms};\n}}")


def predicates(qualified: str, *functions: str) -> None:
    """The package's functions that say whether a member of the enumeration is in a set."""
    package, name = qualified.partition("::")[0], bare_type(qualified)
    for function in functions:
        tests = (
            f"{name} == {macro(first)}"
            if first == last
            else f"({name} >= {macro(first)} && {name} <= {macro(last)})"
            for first, last in sources.ranges(package, function)
        )
        print(f"static inline bool txc_{function}(enum txc_{name} {name}) {{")
        print(f"return {' || '.join(tests)};\n}}")


def counters() -> None:
    for name in FIRMWARE_COUNTERS:
        print(f"{macro(camel_case(name))},")
