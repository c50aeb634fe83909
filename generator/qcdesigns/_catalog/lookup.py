"""From a label or a size to a design, or to an error that names the nearest one."""

from qcdesigns._catalog.design import Design
from qcdesigns._catalog.labels import (
    FAMILIES,
    ON_REQUEST_RUN_SIZES,
    RUN_SIZES,
    Label,
    Size,
    factor_counts,
)
from qcdesigns._catalog.registry import Entry, Registry
from qcdesigns._errors import NotInCatalogError, QCDesignsError

_ALL_RUN_SIZES = RUN_SIZES + ON_REQUEST_RUN_SIZES


def by_label(registry: Registry, text: str) -> Design:
    label = Label.parse(text)
    entry = registry.get(label)
    if entry is not None:
        return Design(entry, registry)
    current = registry.current(label.size)
    if current is None:
        raise NotInCatalogError(f"{label} is not in the catalog. {_absence(registry, label.size)}")
    raise NotInCatalogError(
        f"{label} is not in this release of the catalog, whose latest design of that size is "
        f"{current.label}. Use that, or upgrade qcdesigns."
    )


def by_size(registry: Registry, runs: int, factors: int, family: str | None) -> Design:
    """The current design. Without a family, the QC design, or the regular one where none exists."""
    if family is not None and family not in FAMILIES:
        raise QCDesignsError(f"family is {family!r}; it must be 'qc' or 'reg'.")
    sizes = [Size(name, runs, factors) for name in ([family] if family else FAMILIES)]
    entry = next(filter(None, map(registry.current, sizes)), None)
    if entry is None:
        kind = {None: "", "qc": "QC ", "reg": "regular "}[family]
        raise NotInCatalogError(
            f"The catalog has no {kind}design with {runs} runs and {factors} factors. "
            f"{_absence(registry, sizes[-1], any_family=family is None)}"
        )
    return Design(entry, registry)


def nearest(registry: Registry, size: Size) -> Entry | None:
    """The entry with the fewest spare factors, and then the run size closest to the one asked."""
    return min(
        (
            e
            for e in registry
            if e.label.factors >= size.factors and registry.current(e.label.size) is e
        ),
        key=lambda e: (
            e.label.factors,
            abs(e.label.runs - size.runs),
            e.label.family != size.family,
        ),
        default=None,
    )


def _absence(registry: Registry, size: Size, *, any_family: bool = False) -> str:
    counts = factor_counts(size.family, size.runs)
    if size.runs not in _ALL_RUN_SIZES:
        cause = f"Its run sizes are {', '.join(map(str, _ALL_RUN_SIZES))}."
    else:
        kind = "Its" if any_family else "Its QC" if size.family == "qc" else "Its regular"
        cause = f"{kind} {size.runs}-run designs have {counts[0]} to {counts[-1]} factors."
    if any_family and registry.current(Size("reg", size.factors, size.runs)):
        return f"{cause} Runs come first: did you mean {size.factors} runs and {size.runs} factors?"
    entry = nearest(registry, size._replace(family="qc") if any_family else size)
    if entry is None:
        return f"{cause} No design has that many factors; split the experiment."
    spare = entry.label.factors > size.factors
    return f"{cause} The nearest is {entry.label}{', with columns left unused' if spare else ''}."
