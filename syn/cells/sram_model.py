"""The area, delays and energy of an SRAM of any shape, from the published macros of sram.toml."""

import math
import tomllib
from dataclasses import dataclass

import numpy as np

from common.tools import SYN

PUBLISHED = tomllib.loads((SYN / "sram.toml").read_text())
MACROS = dict(zip(PUBLISHED["columns"], np.array(PUBLISHED["macros"]).T, strict=True))


@dataclass(frozen=True)
class Process:
    feature_nm: float
    fanout_of_four_ns: float
    voltage: float


@dataclass(frozen=True)
class Estimate:
    area_um2: float
    access_ns: float
    enable_setup_ns: float
    index_setup_ns: float
    data_setup_ns: float
    output_transition_ns: float
    input_pf: float
    read_pj: float
    write_pj: float


def size_terms(depth: float, width: float) -> list[float]:
    """Area and energy have a fixed part, and one for each word, each column and each bit."""
    return [1, depth, width, depth * width]


def delay_terms(depth: float, width: float) -> list[float]:
    """The published macros are no faster below 256 words."""
    return [1, math.log2(max(depth, 256)), width]


def fitted(figure: str, depth: float, width: float) -> float:
    """By least squares, of the relative errors."""
    terms = delay_terms if figure == "access_ns" else size_terms
    rows = np.array([*map(terms, MACROS["depth"], MACROS["width"])]) / MACROS[figure][:, np.newaxis]
    return float(np.linalg.lstsq(rows, np.ones(len(rows)))[0] @ terms(depth, width))


def estimate(depth: int, width: int, process: Process) -> Estimate:
    """An array that is wider or deeper than any published macro is built of several equal ones."""
    banks = math.ceil(depth / MACROS["depth"].max())
    across = math.ceil(width / MACROS["width"].max())

    def of_one(figure: str) -> float:
        return fitted(figure, depth / banks, width / across)

    source = Process(**PUBLISHED["process"])
    length = process.feature_nm / source.feature_nm
    time = process.fanout_of_four_ns / source.fanout_of_four_ns
    energy = length * (process.voltage / source.voltage) ** 2

    # A stage of buffers takes an input to four macros, and a stage of multiplexers joins two banks.
    def buffers_ns(macros: int) -> float:
        return process.fanout_of_four_ns * math.log(macros, 4)

    return Estimate(
        area_um2=banks * across * of_one("area_um2") * length**2,
        access_ns=of_one("access_ns") * time + process.fanout_of_four_ns * math.log2(banks),
        enable_setup_ns=PUBLISHED["enable_setup_ns"] * time + buffers_ns(banks * across),
        index_setup_ns=PUBLISHED["index_setup_ns"] * time + buffers_ns(banks * across),
        data_setup_ns=PUBLISHED["data_setup_ns"] * time + buffers_ns(banks),
        output_transition_ns=PUBLISHED["output_transition_ns"] * time,
        input_pf=PUBLISHED["input_pf"] * length,
        read_pj=across * of_one("read_pj") * energy,
        write_pj=across * of_one("write_pj") * energy,
    )
