#!/usr/bin/env python3
"""Matches the edges of a networkx tree one at a time, reading each answer before it sends the next."""

import json
import subprocess

import networkx as nx


def decisions(edges, *options):
    """Yields the rows for each edge: any disposals, and then one match, reject or skip."""
    command = ["treematch", "--input-format", "jsonl", "--format", "jsonl", "--emit", "decisions", *options]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as matcher:
        for u, v in edges:
            print(json.dumps({"u": str(u), "v": str(v)}), file=matcher.stdin, flush=True)
            for row in map(json.loads, matcher.stdout):
                yield row
                if row["event"] != "dispose":
                    break
            else:
                raise RuntimeError("treematch stopped; its message is above")


def main():
    tree = nx.balanced_tree(3, 5)
    nodes = {str(node): node for node in tree}
    matching = set()
    for row in decisions(nx.bfs_edges(tree, 0), "--alg", "thrifty", "--seed", "1"):
        if row["event"] == "match":
            matching.add((nodes[row["u"]], nodes[row["v"]]))
        elif row["event"] == "dispose":
            matching.remove((nodes[row["u"]], nodes[row["v"]]))
    assert nx.is_matching(tree, matching)
    print(f"matched {len(matching)} pairs; the best matching has {len(nx.max_weight_matching(tree))}")


if __name__ == "__main__":
    main()
