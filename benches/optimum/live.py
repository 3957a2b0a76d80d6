"""Times `treematch --floor` on graphs with cycles, beside LEMON and DynMatch if they are given.

It needs NumPy and SciPy. docs/performance.md has the commands.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from run import HERE, Sample, median_seconds, run_lemon, run_ours

FAMILIES = (
    "random random-ties random-plain sparse-plain sided social social-plain mesh-plain near table "
    "product"
).split()

# DynMatch's exact search, and two that look only for short augmenting paths.
DYNMATCH_SEARCHES = [
    "dynblossom --dynblossom_maintain_opt",
    "dynblossom --eps=0.1",
    "dynblossom --eps=0.25",
]
# The seconds after which a run of DynMatch is given up.
PATIENCE = 20


class Stream(NamedTuple):
    """The same changes as a file for us and as one for DynMatch, and the best size at the end."""

    name: str
    ours: Path
    options: list[str]
    theirs: Path
    optimum: float


def filter_command(graph: Path, args: argparse.Namespace) -> list[str]:
    algorithm = "rematch" if graph.name.endswith("-plain") else "rematch-weighted"
    return [args.treematch, "--alg", algorithm, "--floor", args.floor, str(graph)]


def longest_pause(command: list[str]) -> float:
    """The most seconds between two writes of the decisions."""
    with subprocess.Popen([*command, "-q", "--emit", "decisions"], stdout=subprocess.PIPE) as child:
        moments = []
        while os.read(child.stdout.fileno(), 1 << 20):
            moments.append(time.perf_counter())
    return max((later - earlier for earlier, later in pairwise(moments)), default=0)


def report_family(graph: Path, args: argparse.Namespace) -> float | None:
    """Prints the row of a graph, and returns our time as a multiple of LEMON's."""
    command = filter_command(graph, args)
    ours, theirs = [], []
    for _ in range(args.runs):
        ours.append(run_ours(command))
        if args.lemon:
            theirs.append(run_lemon([args.lemon], graph))
    summary = json.loads(subprocess.check_output([*command, "-q", "--emit", "summary"]))
    optimum = run_ours([args.treematch, "opt", str(graph)]).total
    if not summary["bound"] >= optimum >= summary["value"] >= float(args.floor) * optimum:
        sys.exit(f"{graph.name}: the optimum {optimum} does not fit {summary}")

    ratio = median_seconds(ours) / median_seconds(theirs) if theirs else None
    cells = [
        f"`{graph.name}`",
        f"{median_seconds(ours):.2f} s",
        f"{ratio:.2f}" if theirs else "",
        f"{summary['value'] / optimum:.4f}",
        f"{summary['disposals'] / summary['edges']:.2f}",
        f"{max(sample.peak_bytes for sample in ours) / summary['edges']:.0f}",
        f"{1000 * longest_pause(command):.0f} ms",
    ]
    print("|", " | ".join(cells), "|", flush=True)
    return ratio


def write_families(folder: str, edges: int, names: list[str]) -> list[Path]:
    # In a process of its own, since a child's peak memory is never below its parent's.
    subprocess.check_output([sys.executable, HERE / "families.py", folder, str(edges), *names])
    return [Path(folder, name) for name in names]


def insertions(graph: Path, args: argparse.Namespace) -> Stream:
    ends = [line.split()[:2] for line in graph.read_text().splitlines()]
    vertices = 1 + max(int(end) for pair in ends for end in pair)
    sequence = graph.with_suffix(".seq")
    sequence.write_text(f"# {vertices} {len(ends)}\n" + "".join(f"1 {u} {v}\n" for u, v in ends))
    optimum = run_ours([args.treematch, "opt", str(graph)]).total
    return Stream(f"`{graph.name}`", graph, [], sequence, optimum)


def with_deletions(graph: Path, args: argparse.Namespace) -> Stream:
    """Once half of the edges have come, each further one is followed by a random deletion."""
    ends = [" ".join(line.split()[:2]) for line in graph.read_text().splitlines()]
    vertices = 1 + max(int(end) for pair in ends for end in pair.split())
    rng = random.Random(1)
    present, records = [], []
    for pair in ends:
        records.append(f"1 {pair}\n")
        if len(present) < len(ends) // 2:
            present.append(pair)
        else:
            place = rng.randrange(len(present))
            records.append(f"0 {present[place]}\n")
            present[place] = pair
    # DynMatch's first line is a comment to us, so both read the same file.
    sequence = graph.with_suffix(".deletions")
    sequence.write_text(f"# {vertices} {len(records)}\n" + "".join(records))
    options = ["--action", "1"]
    optimum = run_ours([args.treematch, "opt", *options, str(sequence)]).total
    return Stream(f"`{graph.name}` with deletions", sequence, options, sequence, optimum)


def run_dynmatch(program: str, search: str, sequence: Path) -> Sample | None:
    """The whole process, or None if it takes too long."""
    command = [program, str(sequence), *f"--algorithm={search}".split()]
    start = time.perf_counter()
    try:
        output = subprocess.check_output(command, text=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return None
    # The one line that starts with a number has the size of the matching, and a time.
    size = next(line.split()[0] for line in output.splitlines() if line[:1].isdigit())
    return Sample(int(size), time.perf_counter() - start, 0)


def report_stream(stream: Stream, args: argparse.Namespace) -> None:
    """Prints the share and the time of each of our floors, and of each of DynMatch's searches."""
    command = [args.treematch, "--alg", "rematch", *stream.options, str(stream.ours)]
    samples = [run_ours([*command, "--floor", floor]) for floor in ["0.99", "1"]]
    samples += [run_dynmatch(args.dynmatch, search, stream.theirs) for search in DYNMATCH_SEARCHES]
    cells = [
        f"{it.total / stream.optimum:.4f} in {it.seconds:.2f} s" if it else f"over {PATIENCE} s"
        for it in samples
    ]
    print("|", " | ".join([stream.name, *cells]), "|", flush=True)


def report_dynmatch(folder: str, args: argparse.Namespace) -> None:
    names = ["`--floor 0.99`", "`--floor 1`", *(f"`{search}`" for search in DYNMATCH_SEARCHES)]
    print("\n| Stream |", " | ".join(names), "|")
    print("| --- |" + " ---: |" * len(names))
    plain = [name for name in args.families if name.endswith("-plain")]
    for graph in write_families(folder, args.edges // 10, plain) if plain else []:
        report_stream(insertions(graph, args), args)
        report_stream(with_deletions(graph, args), args)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=FAMILIES, help="by default all")
    parser.add_argument("--floor", default="0.99")
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--treematch", default=str(HERE.parents[1] / "target/release/treematch"))
    parser.add_argument("--lemon", help="the program built from lemon.cpp")
    parser.add_argument("--dynmatch", help="DynMatch's program")
    args = parser.parse_args()

    columns = "Times LEMON's | Share | Disposals for each edge | Bytes for each edge"
    print(f"| Family | Time | {columns} | Longest pause |")
    print("| --- |" + " ---: |" * 6)
    with tempfile.TemporaryDirectory() as folder:
        graphs = write_families(folder, args.edges, args.families)
        ratios = [report_family(graph, args) for graph in graphs]
        if args.lemon:
            print(f"| Geometric mean | | {statistics.geometric_mean(ratios):.2f} | | | | |")
        if args.dynmatch:
            report_dynmatch(folder, args)


if __name__ == "__main__":
    main()
