"""These functions give the figures behind the findings as tables of text."""

from collections.abc import Iterator
from typing import NamedTuple

from qcdesigns._analysis.findings.fields import AnovaRow, Findings, LackOfFit
from qcdesigns._analysis.inference.shares import ranked_factors
from qcdesigns._analysis.report.answer_words import shares_text
from qcdesigns._analysis.report.wording import (
    figure,
    model_text,
    percent,
    scale_text,
    share_text,
    significant,
    spread_of,
    term_text,
    terms_text,
)
from qcdesigns._common import constants, say


class TextTable(NamedTuple):
    title: str
    caption: str
    header: list[str]
    rows: list[list[str]]


def tables(findings: Findings) -> list[TextTable]:
    first = (
        [_shares(findings)]
        if findings["no_noise"]
        else [_terms(findings), _models(findings), _classical(findings)]
    )
    every = [*first, anova_table(findings)]
    return [table for table in every if table.rows]


def p_cell(p: float | None) -> str:
    return "" if p is None else "<0.001" if p < 0.001 else figure(p, 0.1)


def _on_scale(findings: Findings, caption: str) -> str:
    if findings["scale"] is None:
        return caption
    return f"{caption} {say('tables.effects_on_scale', scale=scale_text(findings['scale']))}"


def _terms(findings: Findings) -> TextTable:
    spread = spread_of(findings)
    return TextTable(
        say("tables.terms_title"),
        _on_scale(findings, say("tables.terms_caption")),
        [
            say("tables.column_term"),
            say("tables.column_verdict"),
            say("tables.column_effect"),
            say("tables.column_probability"),
            say("tables.column_p"),
        ],
        [
            [
                term_text(item["term"]),
                say("tables.clear" if item["verdict"] == "clear" else "tables.possible"),
                "" if item["effect"] is None else figure(item["effect"], spread),
                percent(item["probability"]),
                p_cell(item["p_value"]),
            ]
            for item in findings["terms"]
        ],
    )


def _shares(findings: Findings) -> TextTable:
    factors, spread = findings["factors"], spread_of(findings)
    ranked = ranked_factors([factor["share"] for factor in factors])
    effects = [row["effect"] for row in findings["effects"]]
    cells = ["" if effect is None else figure(effect, spread) for effect in effects]
    return TextTable(
        say("tables.shares_title"),
        _on_scale(findings, say("tables.shares_caption")),
        [say("tables.column_term"), say("tables.column_effect"), say("tables.column_share")],
        [[factors[f]["name"], cells[f], share_text(factors[f]["share"])] for f in ranked],
    )


def _models(findings: Findings) -> TextTable:
    models = findings["models"][: constants("findings").most_model_rows]
    caption = say("tables.models_caption")
    return TextTable(
        say("tables.models_title"),
        f"{caption} {say('tables.models_as_they_stand')}" if findings["doubts"] else caption,
        [say("tables.column_terms"), say("tables.column_probability")],
        [[model_text(model["terms"]), percent(model["probability"])] for model in models],
    )


def _classical(findings: Findings) -> TextTable:
    spread, noise, curvature = spread_of(findings), findings["noise"], findings["curvature"]
    listed = {(*(item["contrast"] or ()),): item["term"] for item in findings["terms"]}

    def name_of(term: list[str]) -> str:
        if (alias := listed.get((*term,), term)) == term:
            return term_text(term)
        return say("tables.with_alias", term=term_text(term), alias=term_text(alias))

    def row(name: str, value: float | None, error: float | None, p: float | None) -> list[str]:
        return [name, *("" if x is None else figure(x, spread) for x in (value, error)), p_cell(p)]

    rows = [
        row(name_of(e["term"]), e["effect"], e["standard_error"], e["p_value"])
        for e in (*findings["effects"], *findings["contrasts"])
    ]
    if curvature is not None:
        difference, error = curvature["difference"], curvature["standard_error"]
        rows.append(row(say("tables.curvature_row"), difference, error, curvature["p_value"]))
    source = say("tables.no_noise")
    if noise is not None and noise["source"] == "Lenth":
        source = say("tables.noise_by_lenth")
    elif noise is not None:
        repeats = noise["source"] == "pure error"
        source = say(
            "tables.noise_by_repeats" if repeats else "tables.noise_by_residuals",
            freedom=noise["freedom"],
        )
    return TextTable(
        say("tables.classical_title"),
        _on_scale(
            findings, " ".join([say("tables.classical_caption"), source, *_differences(findings)])
        ),
        [
            say("tables.column_term"),
            say("tables.column_effect"),
            say("tables.column_error"),
            say("tables.column_p"),
        ],
        rows,
    )


def _differences(findings: Findings) -> Iterator[str]:
    """Say where the classical table alone would give another answer, and why."""
    terms, level = findings["terms"], constants("classical").level
    taken = {(*term,) for i in terms for term in (i["contrast"] or (), *i["aliases"])}
    every = (
        row
        for row in (*findings["effects"], *findings["contrasts"])
        if (*row["term"],) not in taken
    )
    if passed := [r["term"] for r in every if r["p_value"] is not None and r["p_value"] < level]:
        yield say("tables.passed_over", terms=terms_text(passed))
    if missed := [
        i["term"] for i in terms if i["verdict"] == "clear" and (i["p_value"] or 0) >= level
    ]:
        yield say("tables.missed", terms=terms_text(missed))


def anova_table(findings: Findings) -> TextTable:
    fit, noise, misfit = findings["fit"], findings["noise"], findings["lack_of_fit"]
    digits, left = fit["sum_of_squares"] / 100, fit["sigma"] ** 2 * fit["freedom"]

    def row(
        name: str, freedom: float, squares: float, test: AnovaRow | LackOfFit | None
    ) -> list[str]:
        f, p = (test["f"], test["p_value"]) if test else (None, None)
        mean = figure(squares / freedom, digits) if freedom else ""
        shown = "" if f is None else figure(f, 1) if f < 1e4 else significant(f, 4)
        return [name, f"{freedom:g}", figure(squares, digits), mean, shown, p_cell(p)]

    sources = [*findings["anova"], *filter(None, [fit["centre"]])]
    rows = [row(term_text(s["term"]), s["freedom"], s["sum_of_squares"], s) for s in sources]
    rows.append(row(say("model.residual"), fit["freedom"], left, None))
    if misfit and noise:
        pure = noise["sigma"] ** 2 * noise["freedom"]
        rows.append(row(say("model.lack_of_fit"), misfit["freedom"], max(left - pure, 0), misfit))
        rows.append(row(say("model.pure_error"), noise["freedom"], pure, None))
    total = [str(findings["runs"] - 1), figure(fit["sum_of_squares"], digits)]
    rows.append([say("model.total"), *total, "", "", ""])
    caption = [say("model.anova_caption"), shares_text(findings)]
    if not fit["chosen"]:
        caption.append(say("model.anova_of_selected"))
    return TextTable(
        say("model.anova_title"),
        _on_scale(findings, " ".join(caption)),
        [
            say("model.column_source"),
            say("model.column_freedom"),
            say("model.column_squares"),
            say("model.column_mean_square"),
            say("model.column_f"),
            say("tables.column_p"),
        ],
        rows if fit["estimates"] or fit["chosen"] else [],
    )
