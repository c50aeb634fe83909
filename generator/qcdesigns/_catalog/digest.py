"""The canonical CSV text of a matrix. Its SHA-256 is what a label promises for ever."""

import hashlib
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from qcdesigns._maths.arrays import Matrix


def factor_names(factors: int) -> list[str]:
    return [f"X{number}" for number in range(1, factors + 1)]


def csv_header(factors: int) -> bytes:
    return ",".join(factor_names(factors)).encode() + b"\n"


def csv_rows(matrix: Matrix) -> bytes:
    """One line of 1 and -1 for each run, put together from the texts of eight entries at a time."""
    pieces = np.packbits(matrix < 0, axis=1)
    rest = (matrix.shape[1] - 1) % 8 + 1
    texts = _texts(8, b",")[pieces]
    texts[:, -1] = _texts(rest, b"\n")[pieces[:, -1] >> (8 - rest)]
    return b"".join(texts.ravel().tolist())


def csv_bytes(matrix: Matrix) -> bytes:
    return csv_header(matrix.shape[1]) + csv_rows(matrix)


def matrix_digest(matrix: Matrix) -> str:
    return hashlib.sha256(csv_bytes(matrix)).hexdigest()


@cache
def _texts(entries: int, end: bytes) -> NDArray[np.object_]:
    texts = [b",".join(levels) + end for levels in product((b"1", b"-1"), repeat=entries)]
    return np.array(texts, dtype=object)
