"""Arguments that several commands share."""

import re
from collections.abc import Callable
from pathlib import Path

import click

from qcdesigns._errors import QCDesignsError
from qcdesigns._resources import INSTALLED, REGISTRY

PATH = click.Path(path_type=Path, readable=False)

runs_option = click.option(
    "--runs", multiple=True, metavar="N,N", help="Only these run sizes, such as 64,128."
)
registry_option = click.option(
    "--registry", type=PATH, metavar="FILE", help="Use another registry."
)
output_option = click.option(
    "-o", "--output", type=PATH, metavar="FILE", help="Write here, not to standard output."
)
effect_option = click.option(
    "--effect", metavar="E", help="For power: the smallest effect that matters, high less low."
)
sigma_option = click.option(
    "--sigma", metavar="S", help="For power: the standard deviation of the noise."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The file's code page, such as cp1250."
)
sheet_option = click.option(
    "--sheet", "sheet_name", metavar="NAME", help="The workbook's sheet to read."
)


def run_sizes(given: tuple[str, ...], known: tuple[int, ...]) -> tuple[int, ...]:
    if not given:
        return known
    words = ",".join(given).replace(",", " ").split()
    if not words or not set(words) <= set(map(str, known)):
        raise QCDesignsError(
            f"--runs is {','.join(given)!r}; choose from {', '.join(map(str, known))}."
        )
    return tuple(sorted(set(map(int, words))))


def writable_registry(registry: Path | None) -> Path:
    """The registry that a command may change: the one named, or that of a checkout."""
    if registry is None and INSTALLED:
        raise QCDesignsError(
            f"An installed registry is not changed. Copy {REGISTRY} and name the copy with "
            "--registry, or work in a checkout."
        )
    return registry or REGISTRY


def _span(context: click.Context, parameter: click.Parameter, text: str | None) -> range | None:
    if text is None:
        return None
    match = re.fullmatch("([0-9]{1,7})[-:]([0-9]{1,7})", text)
    if match is None or int(match[1]) > int(match[2]):
        raise QCDesignsError(f"--{parameter.name} is {text!r}; give a range, such as 3-18.")
    return range(int(match[1]), int(match[2]) + 1)


def table_options(command: Callable[..., None]) -> Callable[..., None]:
    """The options that say where in a file its design stands."""
    options = (
        click.option(
            "--ignore", multiple=True, metavar="COLUMN", help="Not a factor: a header or number."
        ),
        click.option(
            "--keep", multiple=True, metavar="COLUMN", help="A factor, whatever its name."
        ),
        click.option("--rows", callback=_span, metavar="N-N", help="The rows that hold the runs."),
        click.option(
            "--columns", callback=_span, metavar="N-N", help="The columns that hold the factors."
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command
