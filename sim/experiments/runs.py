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
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from declarations import ROOT

Result = dict[str, Any]
Run = tuple[str, ...]  # the arguments of txsim


def bench_run(case: dict[str, str], seed: int) -> Run:
    """Besides settings, a case has a `workload`, a `machine`, a `protocol`, `seeds`, and perhaps
    `work`: the iterations that its threads share."""
    settings = dict(case)
    words = ["bench", settings.pop("workload"), "--seed", str(seed)]
    words += ["--machine", settings.pop("machine"), "--protocol", settings.pop("protocol")]
    del settings["seeds"]
    if work := settings.pop("work", None):
        settings["bench.iterations"] = str(int(work) // int(settings["threads"]) or 1)
    for key, value in sorted(settings.items()):
        words += ["--set", f"{key}={value}"]
    return tuple(words)


class Store:
    """The runs use a copy of txsim and of what it reads, so no later edit or rebuild reaches them."""

    def __init__(self, txsim: str, folder: Path, jobs: int | None) -> None:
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
        command = [self._txsim, *run, "--json"]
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
