"""Prints sdckit's times beside those of its peers, measured in this run, as a Markdown table."""
import argparse
import json
import math
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, Optional

import peers


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    value: float


def best_of(work: Callable[[], float]) -> Timing:
    """As in measure.cpp: the best of the runs that fit into a second, or a single longer one."""
    times: list[float] = []
    while sum(times) < 1:
        start = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - start)
    return Timing(min(times), math.nan, value)


class Report:
    def __init__(self, build: Path, only: str) -> None:
        self.build = build
        self.only = only
        print("| Work | Threads | sdckit | MB | Baseline | Its time | Ratio |")
        print("|---|---|---|---|---|---|---|")

    def output(self, program: str, words: str) -> str:
        return subprocess.run([self.build / program, *words.split()], check=True, text=True,
                              stdout=subprocess.PIPE).stdout

    def row(self, title: str, threads: int, ours: Timing, baseline: str = "",
            theirs: Optional[Timing] = None) -> None:
        cells = [title, str(threads), f"{ours.seconds:.3g} s",
                 "" if math.isnan(ours.megabytes) else f"{ours.megabytes:.0f}", baseline, "", ""]
        if theirs:
            cells[5:] = [f"{theirs.seconds:.3g} s", f"{theirs.seconds / ours.seconds:.3g}"]
            if not math.isclose(ours.value, theirs.value, rel_tol=1e-6, abs_tol=1e-7):
                cells[4] += " (another result)"
        print("| " + " | ".join(cells) + " |", flush=True)

    def measure(self, title: str, work: str, threads: tuple[int, ...] = (1,), peer: str = "",
                peer_work: Optional[Callable[[], float]] = None) -> None:
        """Further thread counts are compared with the first."""
        if self.only not in title:
            return
        name, _, sizes = work.partition(" ")
        lines = [self.output("tools/sdckit_benchmark", f"{name} {n} {sizes}") for n in threads]
        theirs = None
        if peer_work:
            try:
                theirs = best_of(peer_work)
            except ImportError:
                peer += " is not installed"
        for count, line in zip(threads, lines):
            ours = Timing(*map(float, line.split()))
            self.row(title, count, ours, peer, theirs)
            peer, theirs = f"{count} thread", ours


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--slow", action="store_true",
                        help="add all 24 families, and M = 128 and 256: about 35 minutes")
    parser.add_argument("--only", default="", metavar="TEXT", help="just the rows with this text")
    arguments = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    warnings.simplefilter("ignore")
    sys.path.append(str(arguments.build / "python"))
    report = Report(arguments.build, arguments.only)
    # The peers import their modules before any clock runs.
    try:
        peers.qmat_min_sr_s(2)
        peers.pysdc_allen_cahn(15)
        peers.pysdc_burgers(8)
    except ImportError:
        pass

    for size in (8, 16, 32):
        report.measure(f"MIN-SR-S, M = {size}", f"min-sr-s {size}", (1,), "qmat",
                       partial(peers.qmat_min_sr_s, size))
    for size in (4, 16, 32):
        report.measure(f"MIN-SR-S from Python, M = {size}", f"min-sr-s {size}", (1,),
                       "Our Python package", partial(peers.python_min_sr_s, size))
    for size in (64, 128, 256) if arguments.slow else (64,):
        report.measure(f"MIN-SR-S, M = {size}", f"min-sr-s {size}", (2,))
    for digits in (100, 1000, 10000):
        report.measure(f"MIN-SR-S, M = 16, {digits} digits", f"min-sr-s 16 {digits}")
    if arguments.slow:
        report.measure("MIN-SR-S, 24 families, M ≤ 32", "families 32", (1, 2), "qmat",
                       partial(peers.qmat_families, 32))
    report.measure("Nodes and Q, M = 64, 100 digits", "collocation 64 100")
    table = json.loads(report.output("sdckit", "coeffs -p min-sr-flex --format json"))["results"][0]
    report.measure("Grid of 2000 × 2000, M = K = 4", "grid 2000", (1, 2), "NumPy",
                   partial(peers.numpy_grid, 2000, table))
    report.measure("Allen–Cahn, 2047 points", "allen-cahn 2047", (1, 2), "pySDC",
                   partial(peers.pysdc_allen_cahn, 2047))
    for points in (20470, 204700):
        report.measure(f"Allen–Cahn, {points} points", f"allen-cahn {points}", (1, 2))
    for points in (256, 4096):
        report.measure(f"IMEX Burgers, {points} points", f"burgers {points}", (1, 2), "pySDC",
                       partial(peers.pysdc_burgers, points))
    for size in (4, 8):
        report.measure(f"IMEX limits, M = K = {size}", f"imex-limits {size}")
    report.measure("Both theorems, M = 64", "theorems 64")
    report.measure("`spectrum`, M = 16", "spectrum 16")
    for size in (6, 12):
        report.measure(f"`stability`, M = K = {size}", f"stability {size}")
    title = "`sdckit coeffs -M 4`, whole process"
    if arguments.only in title:
        report.row(title, 1, best_of(lambda: len(report.output("sdckit", "coeffs -M 4"))))


if __name__ == "__main__":
    main()
