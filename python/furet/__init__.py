"""Finds every occurrence of a literal, a dictionary, a regular expression or an approximate pattern.

>>> import furet
>>> [(m.pattern, m.start, m.end) for m in furet.Searcher(["he", "she", "hers"]).find("ushers")]
[('she', 1, 4), ('he', 2, 4), ('hers', 2, 6)]

`furet.spark` runs a searcher on a Spark cluster.
"""

from furet._furet import Index, Match, Row, Searcher, __version__, distance, edits, lcs


class SearchWarning(UserWarning, RuntimeWarning):
    """A sign that a search may miss what it was meant to find."""


__all__ = ["Index", "Match", "Row", "SearchWarning", "Searcher", "__version__", "distance", "edits", "lcs"]
