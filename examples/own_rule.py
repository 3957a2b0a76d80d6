#!/usr/bin/env python3
"""A fractional rule for growing trees: lines of parent,child in, a log of fractions out.
A new edge cuts the last one at its parent to a quarter, and takes what is left."""

import csv
import sys
from collections import defaultdict
from fractions import Fraction

load = defaultdict(Fraction)
last = {}  # For each vertex its newest edge, as [parent, child, x].
log = csv.writer(sys.stdout, lineterminator="\n")
for step, (parent, child) in enumerate(csv.reader(sys.stdin), 1):
    if parent in last and (fall := last[parent][2] - Fraction(1, 4)) > 0:
        last[parent][2] -= fall
        for end in last[parent][:2]:
            load[end] -= fall
        log.writerow(["fraction", step, *last[parent]])
    last[parent] = last[child] = [parent, child, 1 - load[parent]]
    load[child], load[parent] = 1 - load[parent], 1
    log.writerow(["fraction", step, *last[child]])
