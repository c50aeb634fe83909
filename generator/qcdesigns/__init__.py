"""The catalog of two-level screening designs built from quaternary codes. It works offline.

>>> import qcdesigns
>>> qcdesigns.design(runs=128, factors=103).wlp[4]
35707
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qcdesigns._api.analyses import analyze
    from qcdesigns._api.catalog import Recommendation, construct, design, find, labels
    from qcdesigns._api.listings import cite, listing
    from qcdesigns._api.measures import check, projectivity, resolution, three_factor_sets, wlp
    from qcdesigns._api.power import power
    from qcdesigns._api.sheets import sheet
    from qcdesigns._catalog.assessment import Assessment
    from qcdesigns._catalog.design import Design
    from qcdesigns._errors import NotALabelError, NotInCatalogError, QCDesignsError
    from qcdesigns._maths.aliasing import Resolution, ThreeFactorSets
    from qcdesigns._maths.projectivity import Projectivity

__all__ = [
    "Assessment",
    "Design",
    "NotALabelError",
    "NotInCatalogError",
    "Projectivity",
    "QCDesignsError",
    "Recommendation",
    "Resolution",
    "ThreeFactorSets",
    "analyze",
    "check",
    "cite",
    "construct",
    "design",
    "find",
    "labels",
    "listing",
    "power",
    "projectivity",
    "resolution",
    "sheet",
    "three_factor_sets",
    "wlp",
]

# Each name is imported when it is first used, so that a command loads only what it needs.
_MODULES = {
    "_api.analyses": ("analyze",),
    "_api.catalog": ("Recommendation", "construct", "design", "find", "labels"),
    "_api.listings": ("cite", "listing"),
    "_api.measures": ("check", "projectivity", "resolution", "three_factor_sets", "wlp"),
    "_api.power": ("power",),
    "_api.sheets": ("sheet",),
    "_catalog.assessment": ("Assessment",),
    "_catalog.design": ("Design",),
    "_errors": ("NotALabelError", "NotInCatalogError", "QCDesignsError"),
    "_maths.aliasing": ("Resolution", "ThreeFactorSets"),
    "_maths.projectivity": ("Projectivity",),
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})
