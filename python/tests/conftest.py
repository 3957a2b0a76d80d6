import json
import random
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def command():
    """Runs the command on edges, and returns its rows of JSON Lines."""
    build = [
        "cargo",
        "build",
        "--profile",
        "test",
        "--bin",
        "treematch",
        "--message-format",
        "json",
    ]
    messages = subprocess.run(
        build, cwd=Path(__file__).parents[2], check=True, stdout=subprocess.PIPE
    ).stdout
    (program,) = filter(
        None, (json.loads(line).get("executable") for line in messages.splitlines())
    )

    def run(options, edges=(), parse=json.loads):
        text = "".join(",".join(map(str, edge)) + "\n" for edge in edges)
        done = subprocess.run(
            [program, *options.split()], input=text, capture_output=True, text=True, check=True
        )
        return [parse(line) for line in done.stdout.splitlines()]

    return run


@pytest.fixture
def tree():
    """Makes a seeded tree with weights, in which each parent is among the last `reach` nodes."""

    def make(size, seed, shuffled=False, reach=None):
        rng = random.Random(seed)
        names = rng.sample(range(3 * size), size + 1)
        parents = [rng.randrange(max(0, v - (reach or v)), v) for v in range(1, size + 1)]
        edges = [(names[u], names[v], rng.randint(1, 1000)) for v, u in enumerate(parents, 1)]
        if shuffled:
            rng.shuffle(edges)
        return edges

    return make
