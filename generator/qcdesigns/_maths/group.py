"""The group Z4^k1 x Z2^k2, whose elements index both runs and generator columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcdesigns._maths.arrays import Ints


@dataclass(frozen=True)
class Group:
    """Z4^k1 x Z2^k2. An element is an int: its rank in lexicographic order.

    As a generator column an element is a vector over Z4 whose last k2 entries are 0 or 2.
    As a run u its last k2 entries are 0 or 1.
    """

    k1: int
    k2: int

    @classmethod
    def of_order(cls, runs: int) -> list["Group"]:
        """Every type with `runs` elements that has QC designs, the paper's type first."""
        bits = runs.bit_length() - 1
        return [cls(k1, bits - 2 * k1) for k1 in range(bits // 2, 0, -1)]

    @classmethod
    def binary(cls, runs: int) -> "Group":
        """Z2^m, the group of the regular designs in `runs` = 2^m runs."""
        return cls(0, runs.bit_length() - 1)

    def __str__(self) -> str:
        powers = (("Z4", self.k1), ("Z2", self.k2))
        return " x ".join(name if k == 1 else f"{name}^{k}" for name, k in powers if k)

    @property
    def order(self) -> int:
        return 1 << (2 * self.k1 + self.k2)

    @property
    def rank(self) -> int:
        """The length of a generator column: the paper's n."""
        return self.k1 + self.k2

    @property
    def max_factors(self) -> int:
        """Two factors for each member of Omega."""
        return self.order - (1 << self.rank)

    @cached_property
    def shifts(self) -> tuple[int, ...]:
        """For each entry of a vector, its lowest bit in the element."""
        quaternary = range(self.k2 + 2 * self.k1 - 2, self.k2 - 1, -2)
        return (*quaternary, *range(self.k2 - 1, -1, -1))

    @cached_property
    def odd_bits(self) -> int:
        """The bits of an element that say which of its entries are odd."""
        return sum(1 << shift for shift in self.shifts[: self.k1])

    def add(self, first: Ints, second: Ints | int) -> Ints:
        return first ^ second ^ ((first & second & self.odd_bits) << 1)

    def negate(self, elements: Ints) -> Ints:
        return elements ^ ((elements & self.odd_bits) << 1)

    def normalise(self, elements: Ints) -> Ints:
        """Of g and -g, the one whose first odd entry is 1."""
        return np.minimum(elements, self.negate(elements))

    @cached_property
    def omega(self) -> Ints:
        """The columns whose first odd entry is 1, in lexicographic order.

        This is the paper's Omega when k2 = 0 and its Omega_0 when k2 = 1.
        """
        elements = np.arange(self.order)
        return elements[elements < self.negate(elements)]

    def omega_without(self, columns: Sequence[int] | Ints) -> Ints:
        kept = np.ones(self.order, dtype=np.bool_)
        kept[list(columns)] = False
        return self.omega[kept[self.omega]]

    def vectors(self, elements: Sequence[int] | Ints) -> Ints:
        """The generator columns as vectors over Z4, one in each row."""
        digits: Ints = np.asarray(elements, dtype=np.int64)[:, None] >> np.array(self.shifts)
        digits[:, self.k1 :] <<= 1
        return digits & 3

    def elements(self, vectors: Sequence[Sequence[int]] | Ints) -> Ints:
        """The inverse of `vectors`."""
        digits = np.array(vectors, dtype=np.int64).reshape(-1, self.rank)
        digits[:, self.k1 :] >>= 1
        elements: Ints = (digits << np.array(self.shifts)).sum(axis=1)
        return elements

    def codewords(self, columns: Sequence[int] | Ints) -> NDArray[np.uint8]:
        """u'g mod 4 for every run u in lexicographic order and every column g: equation (2)."""
        entries = self.vectors(columns).T.astype(np.uint8)
        code = np.zeros((1, len(columns)), dtype=np.uint8)
        for position in reversed(range(self.rank)):
            multiples = range(4 if position < self.k1 else 2)
            code = np.concatenate([code + multiple * entries[position] for multiple in multiples])
        return code & np.uint8(3)
