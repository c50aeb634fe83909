"""The report is one page that needs no other file and no script."""

from collections.abc import Sequence
from typing import Any

from qcdesigns._analysis.findings.fields import Findings
from qcdesigns._analysis.report.answer_words import equations
from qcdesigns._analysis.report.plots import charts, plots
from qcdesigns._analysis.report.tables import tables
from qcdesigns._analysis.report.wording import joined, scale_text
from qcdesigns._analysis.report.words import sections
from qcdesigns._common import say
from qcdesigns._resources import TEMPLATES


def report_html(responses: Sequence[Findings], record: dict[str, Any]) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        trim_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: f"{value:g}" if isinstance(value, float) else value,
    )
    title = say("tables.report_title", name=joined([found["response"] for found in responses]))
    return environment.get_template("report.html").render(
        title=title, parts=list(map(view_of, responses)), record=record
    )


def view_of(findings: Findings) -> dict[str, Any]:
    facts = [say("tables.report_size", runs=findings["runs"], factors=len(findings["factors"]))]
    if findings["blocks"] > 1:
        facts.append(say("tables.report_blocks", blocks=findings["blocks"]))
    if findings["scale"]:
        facts.append(scale_text(findings["scale"]))
    return {
        "title": say("tables.report_title", name=findings["response"]),
        "evidence_title": say("tables.evidence_title", name=findings["response"]),
        "source": say("tables.report_source", facts=", ".join(facts)),
        "sections": [{"title": t, "lines": lines} for t, lines in sections(findings).items()],
        "charts": charts(findings),
        "plots": plots(findings),
        "tables": tables(findings),
        "equations": []
        if findings["fit"]["chosen"] or not findings["fit"]["estimates"]
        else list(equations(findings)),
        "notes_title": say("findings.heading_notes"),
        "notes": findings["notes"],
    }
