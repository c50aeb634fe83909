"""Arguments that several commands share."""

import re
from pathlib import Path
from typing import Annotated

import typer

import qcdesigns
from qcdesigns._errors import QCDesignsError

DesignWords = Annotated[
    list[str],
    typer.Argument(metavar="RUNS FACTORS | LABEL", help="Such as 128 103, or qc-128-103-a."),
]
Family = Annotated[
    str | None,
    typer.Option(metavar="qc|reg", help="By default QC, or regular where there is no QC design."),
]
RunSizes = Annotated[
    list[str] | None,
    typer.Option("--runs", metavar="N,N", help="Only these run sizes, such as 64,128."),
]
RegistryPath = Annotated[
    Path | None, typer.Option("--registry", metavar="FILE", help="Use another registry.")
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The file's code page, such as cp1250.")
]
SheetName = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The workbook's sheet to read.")
]


def named_design(words: list[str], family: str | None) -> "qcdesigns.Design":
    numbers = [int(word) for word in words if re.fullmatch("[0-9]{1,9}", word)]
    if len(words) == len(numbers) == 2:
        return qcdesigns.design(runs=numbers[0], factors=numbers[1], family=family)
    if len(words) == 1 and not numbers:
        return qcdesigns.design(words[0], family=family)
    raise QCDesignsError(
        f"Cannot tell a design from {' '.join(words)!r}. Give runs and factors as whole numbers, "
        "as in 128 103, or a label, as in qc-128-103-a."
    )


def run_sizes(given: list[str] | None, known: tuple[int, ...]) -> tuple[int, ...]:
    if not given:
        return known
    words = ",".join(given).replace(",", " ").split()
    if not words or not set(words) <= set(map(str, known)):
        raise QCDesignsError(
            f"--runs is {','.join(given)!r}; choose from {', '.join(map(str, known))}."
        )
    return tuple(sorted(set(map(int, words))))
