"""The first terms of the 2048-run and 4096-run designs, which have no pages of their own."""

from dataclasses import dataclass
from pathlib import Path

from qcdesigns._catalog.labels import ON_REQUEST_RUN_SIZES
from qcdesigns._catalog.registry import Registry
from qcdesigns._maths.arrays import Pattern
from qcdesigns._maths.measures import Measures

_TERMS = slice(3, 6)


@dataclass(frozen=True)
class LargeRow:
    label: str
    runs: int
    factors: int
    b_columns: list[str]
    qc: Pattern
    regular: Pattern
    regular_status: str


def on_request_rows(registry_path: Path) -> list[LargeRow]:
    registry = Registry.read(registry_path)
    rows = []
    for entry in registry:
        family, runs, factors, _ = entry.label
        rival = registry.current(entry.label.size.rival)
        if family == "qc" and runs in ON_REQUEST_RUN_SIZES and rival is not None:
            qc, regular = (Measures(e.recipe).pattern[_TERMS] for e in (entry, rival))
            rows.append(
                LargeRow(
                    str(entry.label),
                    runs,
                    factors,
                    entry.stored_recipe["b"],
                    qc,
                    regular,
                    rival.status,
                )
            )
    return sorted(rows, key=lambda row: row.factors)
