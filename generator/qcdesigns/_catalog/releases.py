"""The releases of the catalog, and the designs that were current in each."""

import datetime
import tomllib
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice

from qcdesigns._catalog.families import either
from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.registry import Registry, packaged_registry
from qcdesigns._errors import NotInCatalogError
from qcdesigns._resources import RELEASES


@dataclass(frozen=True)
class Release:
    """One entry of catalog/releases.toml, which describes the fields."""

    version: str
    date: datetime.date
    labels: int
    statuses: dict[str, str] = field(default_factory=dict)

    @cached_property
    def registry(self) -> Registry:
        """The labels of this release, each with the status that it had then."""
        former = {Label.parse(label): status for label, status in self.statuses.items()}
        return Registry(
            replace(entry, status=former[entry.label]) if entry.label in former else entry
            for entry in islice(packaged_registry(), self.labels)
        )


@cache
def releases() -> tuple[Release, ...]:
    """All releases, the oldest first."""
    listed = tomllib.loads(RELEASES.read_text(encoding="utf-8"))["release"]
    return tuple(Release(**fields) for fields in listed)


def this_release() -> Release:
    """The release to which this copy of qcdesigns belongs."""
    return releases()[-1]


def release_named(version: str) -> Release:
    """The release with this version, which may be written as 1.1.0, 1.1 or v1.1.0."""
    plain = version.strip().lower().removeprefix("v")
    for release in releases():
        if release.version in (plain, f"{plain}.0"):
            return release
    known = either(release.version for release in releases())
    raise NotInCatalogError(
        f"There is no release {version!r} in this copy. Choose {known}, or upgrade qcdesigns."
    )
