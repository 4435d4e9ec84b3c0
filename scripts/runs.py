"""Runs `txsim bench`, and keeps each result until txsim or the RTL changes."""

import atexit
import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
import uuid
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "build" / "results"

Result = dict[str, Any]
Settings = dict[str, int | str]


@dataclass(frozen=True)
class Run:
    machine: str
    protocol: str
    workload: str
    settings: tuple[str, ...] = ()
    seed: int = 1

    def set(self, settings: Mapping[str, int | str]) -> "Run":
        words = sorted([*self.settings, *(f"{key}={value}" for key, value in settings.items())])
        return Run(self.machine, self.protocol, self.workload, tuple(words), self.seed)

    def words(self) -> list[str]:
        words = ["bench", self.workload, "--machine", self.machine, "--protocol", self.protocol]
        words += [word for setting in self.settings for word in ("--set", setting)]
        return [*words, "--seed", str(self.seed)]


class Store:
    """The runs use a copy of txsim and of what it reads, so no later edit or rebuild reaches them."""

    def __init__(self, txsim: str, folder: Path = RESULTS, jobs: int | None = None) -> None:
        self._txsim = txsim
        self._jobs = jobs or os.cpu_count()
        self._copy = folder.absolute() / "runs" / f"copy-{uuid.uuid4().hex}"
        atexit.register(shutil.rmtree, self._copy, ignore_errors=True)
        for inputs in ("rtl", "tb/model", "sim/machines"):
            shutil.copytree(ROOT / inputs, self._copy / inputs, ignore=shutil.ignore_patterns(".*"))
        shutil.copy(txsim, self._copy / "txsim")
        digest = hashlib.sha256()
        for file in sorted(filter(Path.is_file, self._copy.rglob("*"))):
            digest.update(file.read_bytes())
        self._folder = folder / "runs" / digest.hexdigest()[:16]
        self._folder.mkdir(exist_ok=True)

    def results(self, runs: Iterable[Run]) -> dict[Run, Result]:
        """Makes those that it lacks, side by side."""
        wanted = list(dict.fromkeys(runs))
        missing = [run for run in wanted if not self._path(run).exists()]
        pool = ThreadPoolExecutor(self._jobs)
        try:
            for done, _ in enumerate(pool.map(self._make, missing), 1):
                if sys.stderr.isatty():
                    print(f"{done} of {len(missing)} runs\r", end="", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
        return {run: json.loads(self._path(run).read_text()) for run in wanted}

    def _path(self, run: Run) -> Path:
        return self._folder / f"{hashlib.sha256(repr(run).encode()).hexdigest()[:16]}.json"

    def _make(self, run: Run) -> None:
        command = [self._txsim, *run.words(), "--json"]
        made = subprocess.run(
            command,
            executable=self._copy / "txsim",
            env=os.environ | {"TXSIM_DATA": str(self._copy)},
            stdout=subprocess.PIPE,
            check=False,
        )
        if made.returncode != 0:
            sys.exit(f"failed: {shlex.join(command)}")
        # A kill must not leave half a result.
        partial = self._path(run).with_suffix(f".{os.getpid()}")
        partial.write_bytes(made.stdout)
        partial.replace(self._path(run))


class Bench:
    """The runs on one machine."""

    def __init__(self, machine: str, txsim: str) -> None:
        self._machine = machine
        self._store = Store(txsim)

    def all(self, protocol: str, runs: Iterable[tuple[str, int, Settings]]) -> list[Result]:
        """Each run is a workload, a seed and its settings."""
        wanted = [
            Run(self._machine, protocol, workload, seed=seed).set(settings)
            for workload, seed, settings in runs
        ]
        results = self._store.results(wanted)
        return [results[run] for run in wanted]


def counter(result: Result, name: str) -> int:
    return int(result["counters"][name])


def transactions(results: Iterable[Result]) -> int:
    """Those that committed, or ran under the fallback lock."""
    return sum(result["commits"] + result["fallbacks"] for result in results)


def aborted(results: Iterable[Result]) -> int:
    return sum(sum(result["aborts"].values()) for result in results)
