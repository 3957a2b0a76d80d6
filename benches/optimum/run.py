"""Times `treematch opt` on graphs with cycles, beside LEMON if that is given, and prints a table.

It needs NumPy and SciPy. docs/performance.md has the commands.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent


class Sample(NamedTuple):
    total: float
    seconds: float
    peak_bytes: int


def run_ours(command: list[str]) -> Sample:
    """The whole process."""
    start = time.perf_counter()
    with subprocess.Popen([*command, "-q", "--emit", "summary"], stdout=subprocess.PIPE) as child:
        summary = json.load(child.stdout)
        *_, usage = os.wait4(child.pid, 0)
    return Sample(summary["value"], time.perf_counter() - start, 1024 * usage.ru_maxrss)


def run_lemon(command: list[str], graph: Path) -> Sample:
    """Its solving alone. Its recursion overflows the usual stack on some of the graphs."""

    def enlarge_stack() -> None:
        _, most = resource.getrlimit(resource.RLIMIT_STACK)
        resource.setrlimit(resource.RLIMIT_STACK, (most, most))

    with graph.open() as lines:
        output = subprocess.check_output(command, stdin=lines, preexec_fn=enlarge_stack)
    total, seconds = output.split()
    return Sample(int(total), float(seconds), 0)


def median_seconds(samples: list[Sample]) -> float:
    return statistics.median(sample.seconds for sample in samples)


def report(graph: Path, args: argparse.Namespace) -> float | None:
    """Prints the row of a graph, and returns how many times as fast as LEMON we were."""
    options = ["--costs"] if graph.name.endswith("-cost") else []
    ours, theirs = [], []
    for _ in range(args.runs):
        ours.append(run_ours([args.treematch, "opt", *options, str(graph)]))
        if args.lemon:
            theirs.append(run_lemon([args.lemon, *options], graph))
    if len({sample.total for sample in ours + theirs}) > 1:
        sys.exit(f"{graph.name}: the totals differ: {ours} {theirs}")

    with graph.open() as lines:
        edges = sum(1 for _ in lines)
    memory = max(sample.peak_bytes for sample in ours) / edges
    ratio = median_seconds(theirs) / median_seconds(ours) if theirs else None
    peer = f"{median_seconds(theirs):.3f} s | {ratio:.1f}" if theirs else " | "
    print(f"| `{graph.name}` | {median_seconds(ours):.3f} s | {peer} | {memory:.0f} |", flush=True)
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help="by default all")
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--treematch", default=str(HERE.parents[1] / "target/release/treematch"))
    parser.add_argument("--lemon", help="the program built from lemon.cpp")
    args = parser.parse_args()

    print("| Family | `opt` | LEMON | Times as fast | Bytes for each edge |")
    print("| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        # In a process of its own, since a child's peak memory is never below its parent's.
        writer = [sys.executable, HERE / "families.py", folder, str(args.edges), *args.families]
        names = subprocess.check_output(writer, text=True).split()
        ratios = [report(Path(folder, name), args) for name in names]
    if args.lemon:
        print(f"| Geometric mean | | | {statistics.geometric_mean(ratios):.1f} | |")


if __name__ == "__main__":
    main()
