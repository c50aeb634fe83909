// What the analysis page shows of the findings, and what its controls offer. All is plain data.

import { answerSections, goalDoubtText } from "../analysis/report/answer-words.js";
import { doubtAction, doubtWords } from "../analysis/doubts/shared/raising.js";
import { viewOf } from "../analysis/report/page.js";
import { anovaTable } from "../analysis/report/tables.js";
import { distinct, inOrder, isSquare } from "../analysis/model/terms.js";
import { keyOf, termText } from "../analysis/report/wording.js";
import { followUpSize } from "../analysis/report/words.js";
import { pairsOf } from "../maths/bits.js";
import { constants } from "../common.js";
import { OUTCOME, RESPONSE } from "../reading/schema.js";

const [MOST_MAINS, MOST_PAIRED] = [32, 6]; // that get a tick; any other term can be typed

export function shown(findings) {
  const [view, answers] = [viewOf(findings, { flags: false }), answerSections(findings, false)];
  const [model, predict, goal] = answers.map(([, lines]) => lines);
  return {
    ...view,
    sections: view.sections.filter(({ title }) => !answers.some(([own]) => own === title)),
    answers: { model, predict, goal },
    anova: anovaTable(findings),
    terms: findings.fit.estimates.map(({ term }) => term),
    name: findings.response,
    actions: findings.doubts.map((doubt) => doubtAction(findings, doubt)),
    besideGoal: findings.doubts.map((doubt) =>
      goalDoubtText(findings.response, doubtWords(findings, doubt), false),
    ),
  };
}

export function offered({ experiment, verdicts }, findings) {
  const { factors, table, names, centre } = experiment;
  const own = [...verdicts.model.terms, ...verdicts.listed.map(({ term }) => term)];
  const places = [...new Set([...own.flat(), ...factors.keys()])];
  const paired = places.slice(
    0,
    Math.min(factors.length > MOST_PAIRED ? new Set(own.flat()).size : Infinity, MOST_PAIRED),
  );
  const squares = paired.filter(
    (f) => factors[f].ruler && (factors[f].curves || centre.includes(true)),
  );
  const mains = places.slice(0, MOST_MAINS).map((factor) => [factor]);
  const terms = distinct(
    inOrder([...own, ...mains, ...pairsOf(paired), ...squares.map((f) => [f, f])]),
  );
  const measured = table.table.withRole(RESPONSE, OUTCOME).filter((c) => c.filled && c.quantities);
  const others = measured.filter((column) => table.sources.length === 1 && column !== table.source);
  return {
    terms: terms.map(names).map((term) => ({
      key: keyOf(term),
      text: termText(term),
      typed: isSquare(term) ? `I(${term[0]}^2)` : term.join(":"),
    })),
    factors: factors.map(({ name, high, levels, ruler }) => ({
      name,
      high,
      levels,
      quantity: Boolean(ruler),
    })),
    responses: [
      { number: table.source.number, name: table.name },
      ...others.map(({ number, name }) => ({ number, name: name || `Column ${number}` })),
    ],
    advised: advised(findings),
  };
}

/** The further runs that the findings speak of first, if any. */
function advised(findings) {
  const [{ curvature, fold }, runs] = [findings, followUpSize(findings)];
  const factor = fold?.factor ?? "all";
  if (runs) return { kind: "followUp", factor, runs };
  if (fold) return { kind: "fold", factor };
  return (curvature?.p_value ?? 1) < constants("classical").level
    ? { kind: "axial", factor }
    : null;
}
