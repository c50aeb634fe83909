// The report is one page that needs no other file and no script.

import { say } from "../../common.js";
import { filled } from "../../writing/template.js";
import { equations } from "./answer-words.js";
import { charts, plots } from "./plots.js";
import { tables } from "./tables.js";
import { joined, scaleText } from "./wording.js";
import { sections } from "./words.js";

/** Return the report as HTML. `template` is the text of templates/report.html. */
export function reportHtml(responses, record, template) {
  const title = say("tables.report_title", {
    name: joined(responses.map(({ response }) => response)),
  });
  return filled(template, { title, record, parts: responses.map((findings) => viewOf(findings)) });
}

export function viewOf(findings, wording = {}) {
  const { runs, blocks, scale, fit } = findings;
  const facts = [say("tables.report_size", { runs, factors: findings.factors.length })];
  if (blocks > 1) facts.push(say("tables.report_blocks", { blocks }));
  if (scale) facts.push(scaleText(scale));
  return {
    title: say("tables.report_title", { name: findings.response }),
    evidence_title: say("tables.evidence_title", { name: findings.response }),
    source: say("tables.report_source", { facts: facts.join(", ") }),
    sections: Object.entries(sections(findings, wording)).map(([title, lines]) => ({
      title,
      lines,
    })),
    charts: charts(findings),
    plots: plots(findings),
    tables: tables(findings),
    equations: fit.chosen || !fit.estimates.length ? [] : [...equations(findings)],
    notes_title: say("findings.heading_notes"),
    notes: findings.notes,
  };
}
