"""The best design so far of each factor count in one space, and the checkpoint of all of them."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import orjson

from qcdesigns._errors import QCDesignsError
from qcdesigns._files import write_whole
from qcdesigns._maths.group import Group
from qcdesigns._maths.measures import Measures
from qcdesigns._search.ranking import rank
from qcdesigns._search.space import NONE, Choice, Space
from qcdesigns._search.tables import SCALE, TERMS, odd_is_tabled, word_tables
from qcdesigns._search.tabu import Finds

Key = tuple[int, ...]
"""A_1 to A_8, as the word tables hold them."""


@dataclass
class Archive:
    space: Space
    keys: dict[int, Key] = field(default_factory=dict)
    choices: dict[int, Choice] = field(default_factory=dict)
    idle: dict[int, float] = field(default_factory=dict)
    """For each factor count, the effort spent on it since it last improved."""

    def offer(self, choice: Choice, key: Key | None = None) -> bool:
        """Keep the design unless it is worse. Returns whether its leading terms are better."""
        factors = self.space.factors(choice)
        key = key or key_of(self.space, choice)
        held = self.keys.get(factors)
        if held is not None and (key > held or (key == held and self._loses_tie(choice, factors))):
            return False
        self.keys[factors], self.choices[factors] = key, choice
        if key != held:
            self.idle[factors] = self.idle.get(factors, 0) / 4
        return key != held

    def copy(self) -> "Archive":
        return Archive(self.space, dict(self.keys), dict(self.choices))

    def absorb(self, other: "Archive") -> int:
        """Returns how many factor counts improved."""
        return sum(self.offer(other.choices[factors], key) for factors, key in other.keys.items())

    def _loses_tie(self, choice: Choice, factors: int) -> bool:
        """Whether the resolution is lower. It can differ only where words need not be complete."""
        held = self.choices[factors]
        if self.space.regular or (
            len(held.columns) >= 1 << self.space.group.k1 and self.keys[factors][3]
        ):
            return False
        if choice.odd == held.odd and np.array_equal(choice.columns, held.columns):
            return False
        new, old = (Measures(self.space.recipe(design)) for design in (choice, held))
        return rank(new) > rank(old)


def key_of(space: Space, choice: Choice) -> Key:
    if choice.odd == NONE or odd_is_tabled(space.geometry, choice.odd):
        return tuple(word_tables(space.geometry, *choice)[1:, 0].tolist())
    pattern = (*Measures(space.recipe(choice)).pattern, *[0] * TERMS)
    return tuple(int(term * SCALE) for term in pattern[1:TERMS])


def found(space: Space, finds: Finds, factors: int) -> tuple[Choice, Key]:
    choice = Choice(space.geometry.element[finds.members[factors]], int(finds.odd[factors]))
    return choice, tuple(finds.keys[factors, 1:].tolist())


def save_checkpoint(path: Path, archives: dict[Space, Archive]) -> None:
    lines = [
        [
            space.group.k1,
            space.group.k2,
            space.kind,
            archive.idle.get(q, 0),
            c.odd,
            c.columns.tolist(),
        ]
        for space, archive in archives.items()
        for q, c in archive.choices.items()
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, orjson.dumps(lines))


def load_checkpoint(path: Path) -> dict[Space, Archive]:
    archives: dict[Space, Archive] = {}
    if not path.exists():
        return archives
    try:
        for k1, k2, kind, idle, odd, columns in orjson.loads(path.read_bytes()):
            space = Space(Group(k1, k2), kind)
            used = [*columns, odd] if odd >= 0 else columns
            if len(np.intersect1d(used, space.candidates)) != len(used):
                raise ValueError("a column is not in its group")
            choice = Choice(np.array(columns, dtype=np.int64), odd)
            archive = archives.setdefault(space, Archive(space))
            archive.offer(choice)
            archive.idle[space.factors(choice)] = float(idle)
    except (ValueError, TypeError) as error:
        raise QCDesignsError(
            f"{path} is not a search checkpoint ({error}). Give --checkpoint another file."
        ) from error
    return archives
