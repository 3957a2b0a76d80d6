"""Pair things off as the links between them arrive, with a guarantee on how many pairs there will be.

The order of the edges is the order of their arrival.

>>> import treematch
>>> sorted(treematch.matching([("ada", "ben"), ("ben", "cho"), ("cho", "dev")], seed=1))
[('ada', 'ben'), ('cho', 'dev')]
"""

from ._matching import Matcher, compare, matching, optimum
from ._rules import Step
from ._types import BrokenRule, Event, RefusedEdge, Standing, Summary, Worst
from ._worst import worst

__all__ = [
    "BrokenRule",
    "Event",
    "Matcher",
    "RefusedEdge",
    "Standing",
    "Step",
    "Summary",
    "Worst",
    "compare",
    "matching",
    "optimum",
    "worst",
]
