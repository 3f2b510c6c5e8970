"""Timings, and the Markdown table of them."""
import math
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Optional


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
            except ImportError as error:
                peer += f" ({error})"
        for count, line in zip(threads, lines):
            ours = Timing(*map(float, line.split()))
            self.row(title, count, ours, peer, theirs)
            peer, theirs = f"{count} thread", ours
