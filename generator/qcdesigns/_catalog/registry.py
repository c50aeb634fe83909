"""The registry: one line of JSON for each design, with its label, recipe, status and digest."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Literal, NotRequired, TypedDict

import orjson

from qcdesigns._catalog.families import FAMILIES
from qcdesigns._catalog.families.family import Stored
from qcdesigns._catalog.labels import Label, Size
from qcdesigns._common import constants
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.recipe import Recipe
from qcdesigns._resources import REGISTRY

STATUSES = ("best-found", "published", "exhaustive", "theorem")
"""From the weakest to the strongest. A design's status only rises."""
_START = re.compile(b'{"label":"%b"' % constants("catalog").label_pattern.encode())


Certificate = dict[str, str]
"""For each k, the weight of the Krawtchouk polynomial K_k in a proof of the floor."""


class Standing(TypedDict):
    """A regular design against the best published one, whose term at `length` is `published`."""

    standing: Literal["ahead", "equal", "behind"]
    length: NotRequired[int]
    published: NotRequired[int]


@dataclass(frozen=True)
class Entry:
    """One line of the registry; catalog/schemas/registry.schema.json describes the fields."""

    label: Label
    stored_recipe: Stored
    status: str
    sha256: str
    among: str | None = None
    literature: Standing | None = None
    released: str | None = None
    certificate: Certificate | None = None
    credit: str | None = None

    @classmethod
    def from_line(cls, line: bytes) -> "Entry":
        fields = orjson.loads(line)
        entry = cls(Label.parse(fields.pop("label")), fields.pop("recipe"), **fields)
        if entry.status not in STATUSES or entry.among not in (
            None,
            *FAMILIES[entry.label.family].classes,
        ):
            raise ValueError("unknown status or class")
        return entry

    def line(self) -> bytes:
        fields = {
            "label": str(self.label),
            "status": self.status,
            "among": self.among,
            "literature": self.literature,
            "certificate": self.certificate,
            "credit": self.credit,
            "released": self.released,
            "sha256": self.sha256,
            "recipe": self.stored_recipe,
        }
        present = {name: value for name, value in fields.items() if value is not None}
        return orjson.dumps(present, option=orjson.OPT_APPEND_NEWLINE)

    @property
    def recipe(self) -> Recipe:
        family, runs, factors = self.label.size
        recipe: Recipe = FAMILIES[family].decode(runs, factors, self.stored_recipe)
        return recipe

    @property
    def proved(self) -> bool:
        """Whether the design may be called minimum aberration."""
        return self.status != "best-found"


class Registry:
    """The entries in the order of their lines. The last line of a size is its current design."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._entries: dict[Label, Entry | Callable[[], Entry]] = {}
        """An entry that nobody has asked for yet may be a function that reads it."""
        self._revisions: dict[Size, list[Label]] = {}
        for entry in entries:
            self.put(entry)

    @classmethod
    def read(cls, path: Path, *, lazily: bool = False) -> "Registry":
        """Read a registry. `lazily` reads only the labels now, and each line when it is used."""
        try:
            lines = path.read_bytes().splitlines()
        except OSError as error:
            raise QCDesignsError(
                f"Cannot read the registry {path}: {error.strerror}. Check the path."
            ) from error
        registry = cls()
        for number, line in enumerate(lines, 1):
            entry: Entry | Callable[[], Entry]
            if lazily and (start := _START.match(line)):
                label = Label(start[1].decode(), int(start[2]), int(start[3]), start[4].decode())
                entry = partial(_entry_in, path, number, line)
            else:
                entry = _entry_in(path, number, line)
                label = entry.label
            if label in registry._entries:
                raise _damaged(path, number, f"{label} is listed twice")
            registry._entries[label] = entry
            registry._revisions.setdefault(label.size, []).append(label)
        return registry

    def _entry(self, label: Label) -> Entry:
        if callable(entry := self._entries[label]):
            entry = self._entries[label] = entry()
        return entry

    def __iter__(self) -> Iterator[Entry]:
        return map(self._entry, self._entries)

    def get(self, label: Label) -> Entry | None:
        return self._entry(label) if label in self._entries else None

    def current(self, size: Size | None) -> Entry | None:
        labels = None if size is None else self._revisions.get(size)
        return self._entry(labels[-1]) if labels else None

    def current_entries(self) -> list[Entry]:
        """The current design of every family and size."""
        return [self._entry(labels[-1]) for labels in self._revisions.values() if labels]

    def of_size(self, runs: int, factors: int, families: Iterable[str] = FAMILIES) -> list[Entry]:
        """The current design of each family that has one."""
        return [e for key in families if (e := self.current(Size(key, runs, factors)))]

    def revisions(self, size: Size) -> list[Entry]:
        """The designs of a size, the oldest first."""
        return [self._entry(label) for label in self._revisions.get(size, ())]

    def put(self, entry: Entry) -> None:
        """Add an entry, or update one. A released label keeps its matrix."""
        old = self.get(entry.label)
        if old is None:
            self._revisions.setdefault(entry.label.size, []).append(entry.label)
        elif old.released and old.sha256 != entry.sha256:
            raise QCDesignsError(f"{entry.label} is released: use the next revision letter.")
        self._entries[entry.label] = entry

    def withdraw(self, entry: Entry) -> None:
        """Remove a draft."""
        if entry.released:
            raise QCDesignsError(f"{entry.label} is released, so it stays. Supersede it instead.")
        del self._entries[entry.label]
        self._revisions[entry.label.size].remove(entry.label)

    def to_bytes(self) -> bytes:
        return b"".join(entry.line() for entry in self)


def _entry_in(path: Path, number: int, line: bytes) -> Entry:
    try:
        return Entry.from_line(line)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise _damaged(path, number, str(error)) from error


def _damaged(path: Path, number: int, cause: str) -> QCDesignsError:
    return QCDesignsError(
        f"Line {number} of {path} is not a registry entry ({cause}). "
        "Restore the file from version control."
    )


@cache
def packaged_registry() -> Registry:
    """The registry that came with this copy of qcdesigns."""
    return Registry.read(REGISTRY, lazily=True)
