"""Writes fifteen kinds of graph with cycles, and prints their names.

families.py FOLDER EDGES [NAME...]
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay, KDTree

Rng = np.random.Generator


class Family(NamedTuple):
    """How to draw the ends for about so many edges, and then their weights.

    A number for `weights` is the most of a uniform draw from 1. If `ends` gives three columns, the
    last has the weights.
    """

    ends: Callable[[Rng, int], np.ndarray]
    weights: int | None = None


def uniform(mean_degree: int) -> Callable[[Rng, int], np.ndarray]:
    return lambda rng, edges: rng.integers(2 * edges // mean_degree, size=(edges, 2))


def two_sides(rng: Rng, edges: int) -> np.ndarray:
    """Even vertices with odd ones."""
    ends = 2 * uniform(10)(rng, edges)
    ends[:, 1] += 1
    return ends


def hubs(rng: Rng, edges: int) -> np.ndarray:
    return (edges // 5 * rng.random((edges, 2)) ** 3).astype(int)


def triangulation(rng: Rng, edges: int) -> np.ndarray:
    corners = Delaunay(rng.random((edges // 3, 2))).simplices
    return np.vstack([corners[:, side] for side in ([0, 1], [1, 2], [0, 2])])


def close_points(rng: Rng, edges: int) -> np.ndarray:
    """Each point of a square with the ten or so in a circle around it, by their distance."""
    points = rng.random((edges // 5, 2))
    radius = np.sqrt(10 / np.pi / len(points))
    ends = KDTree(points).query_pairs(radius, output_type="ndarray")
    distances = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    return np.column_stack([ends, 1 + (1e6 * distances / radius).astype(int)])


def full_table(_: Rng, edges: int) -> np.ndarray:
    rows, columns = np.divmod(np.arange(int(edges**0.5) ** 2), int(edges**0.5))
    return np.column_stack([2 * rows, 2 * columns + 1])


def products(rng: Rng, edges: int) -> np.ndarray:
    """A full table in which everyone wants the same partners. It is hard, so it is smaller."""
    ends = full_table(rng, edges // 4)
    merit = rng.integers(1, 1000, size=ends.max() + 1)
    return np.column_stack([ends, merit[ends].prod(axis=1)])


def tournament(rng: Rng, edges: int) -> np.ndarray:
    """Nearly all pairs of players, by the gap between their points."""
    points = rng.integers(10, size=int((2 * edges) ** 0.5))
    ends = np.column_stack(np.triu_indices(len(points), 1))
    ends = ends[rng.random(len(ends)) < 0.98]
    return np.column_stack([ends, 1 + np.diff(points[ends]) ** 2])


# Under a name that ends in -cost, the weights are costs.
FAMILIES = {
    "random": Family(uniform(10), 10**6),
    "random-ties": Family(uniform(10), 5),
    "random-plain": Family(uniform(10), 1),
    "sparse-plain": Family(uniform(3), 1),
    "random-cost": Family(uniform(10), 10**6),
    "sided": Family(two_sides, 10**6),
    "sided-cost": Family(two_sides, 10**6),
    "social": Family(hubs, 10**6),
    "social-plain": Family(hubs, 1),
    "mesh-plain": Family(triangulation, 1),
    "near": Family(close_points),
    "near-cost": Family(close_points),
    "table": Family(full_table, 10**6),
    "product": Family(products),
    "tournament-cost": Family(tournament),
}


def draw(name: str, edges: int) -> np.ndarray:
    """Rows `u, v, w` in random order, with no self-loops and no repeats."""
    family = FAMILIES[name]
    rng = np.random.default_rng(1)
    rows = family.ends(rng, edges).astype(np.int64)
    if family.weights is not None:
        rows = np.column_stack([rows, rng.integers(1, family.weights + 1, size=len(rows))])
    low, high = np.sort(rows[:, :2]).T
    _, firsts = np.unique(low << 32 | high, return_index=True)
    rows = rows[rng.permutation(firsts)]
    return rows[rows[:, 0] != rows[:, 1]]


if __name__ == "__main__":
    folder, edges, *names = sys.argv[1:]
    for name in names or FAMILIES:
        np.savetxt(Path(folder, name), draw(name, int(edges)), fmt="%d")
        print(name)
