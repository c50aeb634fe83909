"""What `qcdesigns.analyze` returns."""

import copy
import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from qcdesigns._analysis.analysis import Study
from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.next_runs.extended_table import typed_runs, workbook_sheets
from qcdesigns._analysis.next_runs.sheets import Extended, with_axial, with_fold, with_follow_up
from qcdesigns._analysis.report.page import report_html
from qcdesigns._analysis.report.record import Origin, has_same_columns, planned_runs, record_of
from qcdesigns._analysis.report.tables import anova_table
from qcdesigns._analysis.report.wording import model_text, term_text
from qcdesigns._analysis.report.words import sections
from qcdesigns._common import say
from qcdesigns._experiment.cells import csv_text, typed_levels
from qcdesigns._frames import data_frame
from qcdesigns._writing.workbook import Cell, workbook_bytes

if TYPE_CHECKING:
    import pandas as pd

_WIDTH = 96


def _as_floats(texts: Sequence[str]) -> list[Cell]:
    """Make a column's numbers floats, so that any result can be entered beside whole ones."""
    return [float(cell) if isinstance(cell, int) else cell for cell in typed_levels(texts)]


class AllFindings(Findings):
    findings: dict[str, list[str]]
    responses: list["AllFindings"]


class FollowUp:
    """The experiment's runs, then the added ones as a further block whose results are empty."""

    def __init__(self, extended: Extended) -> None:
        self._rows, self._records, self._separator = (
            extended.rows,
            extended.records,
            extended.separator,
        )
        self.added = extended.added
        """How many runs were added."""
        self.notes = extended.notes
        """They say what the sheet changes or leaves out of the file that was analysed."""

    def to_csv(self, *, verbatim: bool = False) -> bytes:
        return csv_text(self._rows, verbatim=verbatim, separator=self._separator)

    def to_workbook(self) -> bytes:
        return workbook_bytes(
            workbook_sheets(self._rows, self._records),
            say("next_runs.printed_title", count=self.added),
        )

    def to_frame(self) -> "pd.DataFrame":
        header, *runs = self._rows
        return data_frame(typed_runs(runs, _as_floats), header)


class Analysis:
    """The findings of an experiment. Printing it gives them in words.

    With several responses the words and the report speak of each, and all else of the last.
    """

    def __init__(
        self, studies: Sequence[Study], findings: Sequence[Findings], origin: Origin
    ) -> None:
        self._origin = origin
        self._studies, self._all, self._findings = studies, findings, findings[-1]

    def __repr__(self) -> str:
        return self.summary()

    def summary(self) -> str:
        if len(self._all) == 1:
            return "\n".join(_lines(self._findings))
        titles = (say("tables.report_title", name=found["response"]) for found in self._all)
        return "\n\n".join(
            "\n".join([title, "=" * len(title), *_lines(found)])
            for title, found in zip(titles, self._all, strict=True)
        )

    def to_dict(self) -> AllFindings:
        """What `qcdesigns analyze --json` prints."""
        each = [own.to_dict() for own in self.responses.values() if len(self._all) > 1]
        found = copy.deepcopy(self._findings)
        return {**found, "findings": sections(found), "responses": each}

    def to_html(self) -> str:
        """The report: one page that needs no other file and no script."""
        from qcdesigns._catalog.lookup import current_designs
        from qcdesigns._catalog.registry import packaged_registry
        from qcdesigns._catalog.releases import this_release

        results = self._studies[0].experiment.table
        runs, label = planned_runs(results.table), None
        if runs is not None:
            designs = current_designs(packaged_registry(), *runs.shape)
            label = next((own.label for own in designs if has_same_columns(runs, own.matrix)), None)
        record = record_of(self._all, results, self._origin, this_release().version, label)
        return report_html(self._all, record)

    def follow_up(self, runs: int = 4) -> FollowUp:
        """So many further runs, which best separate the leading models."""
        return FollowUp(with_follow_up(self._studies[-1], runs))

    def fold(self, factor: str = "all") -> FollowUp:
        """The runs again, with the levels of all factors reversed, or those of one."""
        return FollowUp(with_fold(self._studies[-1], factor))

    def axial(self, distance: float = 1, factors: str | Sequence[str] = ()) -> FollowUp:
        """Axial and centre runs, for every numeric factor or for these `factors`.

        `distance` is from the centre, where the levels tried are at 1.
        """
        return FollowUp(with_axial(self._studies[-1], self._findings, distance, factors))

    @property
    def responses(self) -> dict[str, "Analysis"]:
        """The analysis of each response by itself."""
        pairs = zip(self._studies, self._all, strict=True)
        return {
            found["response"]: Analysis([study], [found], self._origin) for study, found in pairs
        }

    @property
    def anova(self) -> "pd.DataFrame":
        """Each term of the fitted model, given all the others; then the blocks."""
        rows = [{**row, "term": term_text(row["term"])} for row in self._findings["anova"]]
        columns = ["term", "freedom", "sum_of_squares", "f", "p_value"]
        return data_frame(rows, columns).set_index("term")

    @property
    def terms(self) -> "pd.DataFrame":
        """What stands out, the strongest first."""
        rows = [
            (term_text(t["term"]), t["verdict"], t["effect"], t["probability"], t["p_value"])
            for t in self._findings["terms"]
        ]
        columns = ["term", "verdict", "effect", "probability", "p_value"]
        return data_frame(rows, columns).set_index("term")

    @property
    def effects(self) -> "pd.DataFrame":
        """The classical main effects, and the interactions that are orthogonal to them."""
        every = (*self._findings["effects"], *self._findings["contrasts"])
        rows = [
            (term_text(e["term"]), e["effect"], e["standard_error"], e["p_value"]) for e in every
        ]
        return data_frame(rows, ["term", "effect", "standard_error", "p_value"]).set_index("term")

    @property
    def models(self) -> "pd.DataFrame":
        rows = [(model_text(m["terms"]), m["probability"]) for m in self._findings["models"]]
        return data_frame(rows, ["terms", "probability"])

    @property
    def factors(self) -> "pd.DataFrame":
        columns = ["name", "low", "high", "probability", "share"]
        return data_frame(self._findings["factors"], columns).set_index("name")

    @property
    def residuals(self) -> "pd.DataFrame":
        """Of the fitted model."""
        columns = ["row", "order", "observed", "fitted", "residual"]
        return data_frame(self._findings["fit"]["residuals"], columns)


def _lines(findings: Findings) -> Iterator[str]:
    parts = sections(findings) | {say("findings.heading_notes"): findings["notes"]}
    wrapper = textwrap.TextWrapper(_WIDTH, "  ", "    ", break_on_hyphens=False)
    for title, lines in parts.items():
        if lines:
            yield from (title, *map(wrapper.fill, lines))
        if title == say("model.heading_model"):
            table = anova_table(findings)
            rows = [table.header, *table.rows]
            first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
            yield table.title
            for name, *cells in rows:
                yield "  ".join(["", name.ljust(first), *map(str.rjust, cells, widths)]).rstrip()
