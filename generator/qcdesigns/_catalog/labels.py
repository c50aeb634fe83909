"""Labels such as qc-128-103-a, and the sizes that the catalog covers."""

import re
from typing import NamedTuple

from qcdesigns._errors import NotALabelError
from qcdesigns._maths.theory import factor_range, paper_group

FAMILIES = ("qc", "reg")
RUN_SIZES = (16, 32, 64, 128, 256, 512, 1024)
"""Every factor count of these run sizes is on the site."""
PAPER_RUN_SIZES = (64, 128, 256, 512, 1024)
ON_REQUEST_RUN_SIZES = (2048, 4096)
"""Only the theory's factor counts, and only from Python and the command line."""

_LABEL = re.compile(r"(qc|reg)-([1-9][0-9]{0,8})-([1-9][0-9]{0,8})-([a-z]+)")


class Size(NamedTuple):
    """A family, a run size and a factor count: what the revisions of a design share."""

    family: str
    runs: int
    factors: int

    @property
    def rival(self) -> "Size":
        return self._replace(family="reg" if self.family == "qc" else "qc")


class Label(NamedTuple):
    family: str
    runs: int
    factors: int
    revision: str = "a"

    @classmethod
    def parse(cls, text: str) -> "Label":
        match = _LABEL.fullmatch(text.strip().lower())
        if match is None:
            raise NotALabelError(
                f"{text!r} is not a label. A label is family (qc or reg), runs, factors and "
                "revision letter, as in qc-128-103-a."
            )
        return cls(match[1], int(match[2]), int(match[3]), match[4])

    def __str__(self) -> str:
        return f"{self.family}-{self.runs}-{self.factors}-{self.revision}"

    @property
    def size(self) -> Size:
        return Size(self.family, self.runs, self.factors)

    def successor(self) -> "Label":
        """The next revision: a, b, ..., z, aa, ab, ..."""
        stem = self.revision.rstrip("z")
        raised = stem[:-1] + chr(ord(stem[-1]) + 1) if stem else "a"
        return self._replace(revision=raised + "a" * (len(self.revision) - len(stem)))


def factor_counts(family: str, runs: int) -> range:
    """The factor counts that the catalog lists for a family and a run size."""
    if runs in ON_REQUEST_RUN_SIZES:
        return factor_range(runs)
    if runs not in RUN_SIZES:
        return range(0)
    most = paper_group(runs).max_factors if family == "qc" else runs - 1
    return range(runs.bit_length(), most + 1)
