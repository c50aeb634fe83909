"""The arguments by which a command is told a design of the catalog."""

import re

import click

import qcdesigns
from qcdesigns._catalog.cited_labels import read_cited_label
from qcdesigns._catalog.families import ANY, FAMILIES, either
from qcdesigns._catalog.registry import packaged_registry
from qcdesigns._cli.terminal import note
from qcdesigns._errors import QCDesignsError

design_words = click.argument("words", nargs=-1, required=True, metavar="RUNS FACTORS | LABEL")
family_option = click.option(
    "--family",
    metavar="|".join((*FAMILIES, ANY)),
    help="By default the first of these that has the size; any takes the best.",
)


def size_of(words: tuple[str, ...]) -> tuple[int, int] | None:
    """The runs and factors, if that is what the words are."""
    numbers = len(words) == 2 and all(re.fullmatch("[0-9]{1,9}", word) for word in words)
    return (int(words[0]), int(words[1])) if numbers else None


def named_design(words: tuple[str, ...], family: str | None) -> "qcdesigns.Design":
    if size := size_of(words):
        return qcdesigns.design(runs=size[0], factors=size[1], family=family)
    text = " ".join(words)
    cited = read_cited_label(text, packaged_registry())
    if (cited and cited.family) or (len(words) == 1 and not text.isdigit()):
        design = qcdesigns.design(text, family=family)
        if cited and text.lower() != design.label:
            earlier = either(map(str, cited.meant[1:])) if cited.meant[1:] else None
            others = f" It has no revision letter, so it may also mean {earlier}." * bool(earlier)
            note(f"{text!r} is read as {design.label}.{others}")
        return design
    raise QCDesignsError(
        f"Cannot tell a design from {' '.join(words)!r}. Give runs and factors as whole numbers, "
        "as in 128 103, or a label, as in qc-128-103-a."
    )
