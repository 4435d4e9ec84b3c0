"""Liberty's Boolean expressions, as truth tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint8]

NAME = r"[A-Za-z_][\w\[\]]*"


@dataclass(frozen=True, eq=False)
class Function:
    inputs: tuple[str, ...]
    table: Bits  # input n is bit n of the index

    def probability(self, ones: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
        """That it is true, if each input is 1 for this share of the time, and on its own."""
        rows = self.table[:, np.newaxis].astype(float)
        for share in ones:
            rows = rows[0::2] * (1 - share) + rows[1::2] * share
        return np.asarray(rows[0])


@cache
def parse_function(text: str) -> Function:
    """Inversion binds tightest, then XOR, then AND, which may be just a space, and then OR."""
    inputs = tuple(dict.fromkeys(re.findall(NAME, text)))
    rows = np.arange(1 << len(inputs))
    columns = {name: rows >> n & 1 for n, name in enumerate(inputs)}
    columns |= {"0": rows * 0, "1": rows * 0 + 1}
    tokens = [")", *reversed(re.findall(rf"{NAME}|[01!'^&*+|()]", text))]

    def takes(*choices: str) -> bool:
        return tokens[-1] in choices and bool(tokens.pop())

    def operand() -> NDArray[np.int_]:
        if takes("!"):
            return 1 - operand()
        value = any_of() if takes("(") else columns[tokens.pop()]
        while takes("'"):
            value = 1 - value
        return value

    def parity() -> NDArray[np.int_]:
        value = operand()
        return value ^ parity() if takes("^") else value

    def all_of() -> NDArray[np.int_]:
        value = parity()
        while takes("&", "*") or tokens[-1] not in "+|)":
            value = value & parity()
        return value

    def any_of() -> NDArray[np.int_]:
        """Up to the closing parenthesis."""
        value = all_of()
        while takes("+", "|"):
            value = value | all_of()
        takes(")")
        return value

    return Function(inputs, any_of().astype(np.uint8))
