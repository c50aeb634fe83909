"""The command that measures anyone's design."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from qcdesigns._catalog.assessment import Assessment, assess
from qcdesigns._catalog.comparison import show_number, show_resolution, verdict_of
from qcdesigns._catalog.record import LEADING_TERMS
from qcdesigns._catalog.registry import packaged_registry
from qcdesigns._cli.arguments import Encoding, SheetName
from qcdesigns._cli.terminal import AsJson, emit, emit_json
from qcdesigns._maths.pattern import first_difference, shortest_word

_MATCHES = {
    "identical": "",
    "rearranged": ", apart from run order or level coding",
    "replicated": ", replicated",
}


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A design; - is standard input.")],
    as_json: AsJson = False,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Not a factor: a header or number.")
    ] = None,
    keep: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="A factor, whatever its name.")
    ] = None,
    encoding: Encoding = None,
    sheet_name: SheetName = None,
) -> None:
    """Measure any two-level design and set it against the catalog."""
    from qcdesigns._formats.design_file import read_design

    matrix, notes = read_design(
        file, ignore=ignore or (), keep=keep or (), encoding=encoding, sheet=sheet_name
    )
    result = assess(matrix, notes, registry=packaged_registry())
    if as_json:
        emit_json(result.to_dict())
        return
    wrapper = textwrap.TextWrapper(100, subsequent_indent=" " * 15, break_on_hyphens=False)
    emit("\n".join(wrapper.fill(f"{name:<15}{text}") for name, text in _lines(result)))


def _lines(result: Assessment) -> Iterator[tuple[str, str]]:
    yield "Size", f"{result.runs} runs, {result.factors} factors"
    yield "Balanced", "yes" if result.balanced else "no"
    yield "Orthogonal", "yes" if result.orthogonal else "no"
    yield "Distinct runs", f"{result.distinct_runs} of {result.runs}"
    if result.resolution is None:
        yield "Resolution", "no aliasing: a full factorial"
    else:
        bound = "" if result.resolution_exact else "at least "
        yield "Resolution", bound + show_resolution(result.resolution)
    yield "Projectivity", f"{'' if result.projectivity_exact else 'at least '}{result.projectivity}"
    last = min(result.factors, max(LEADING_TERMS - 1, shortest_word(result.wlp) or 0))
    terms = ", ".join(f"A{k}={result.wlp[k]}" for k in range(1, last + 1))
    yield "Pattern", terms + (", ... (--json gives all)" if last < result.factors else "")
    yield "Catalog entry", f"{result.label}{_MATCHES[result.match]}" if result.match else "none"
    if not result.rivals or result.rivals[0].runs != result.runs:
        yield "Comparison", "The catalog has no design of this size."
    for rival in result.rivals:
        length = first_difference(result.wlp, rival.wlp)
        standing = "the same pattern"
        if length is not None:
            ours, theirs = show_number(result.wlp[length]), show_number(rival.wlp[length])
            verdict = verdict_of(result.wlp, rival.wlp)
            standing = f"{verdict} aberration (A{length} = {ours} against {theirs})"
        about = f"{rival.status}, resolution {show_resolution(rival.resolution)}"
        name = "Comparison" if rival.runs == result.runs else "With more runs"
        yield name, f"Against {rival.label} ({about}), yours has {standing}."
    for text in result.notes:
        yield "Note", text
