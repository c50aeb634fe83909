// These functions give the figures behind the findings as tables of text.

import { constants, say } from "../../common.js";
import { rankedFactors } from "../inference/shares.js";
import { sharesText } from "./answer-words.js";
import {
  figure,
  keyOf,
  modelText,
  percent,
  scaleText,
  shareText,
  significant,
  spreadOf,
  termsText,
  termText,
} from "./wording.js";

export const tables = (findings) =>
  [...(findings.no_noise ? [shares] : [terms, models, classical]), anovaTable]
    .map((make) => make(findings))
    .filter(({ rows }) => rows.length);

export const pCell = (p) => (p === null ? "" : p < 0.001 ? "<0.001" : figure(p, 0.1));

const onScale = ({ scale }, caption) =>
  scale ? `${caption} ${say("tables.effects_on_scale", { scale: scaleText(scale) })}` : caption;

function terms(findings) {
  const spread = spreadOf(findings);
  return {
    title: say("tables.terms_title"),
    caption: onScale(findings, say("tables.terms_caption")),
    header: [
      say("tables.column_term"),
      say("tables.column_verdict"),
      say("tables.column_effect"),
      say("tables.column_probability"),
      say("tables.column_p"),
    ],
    rows: findings.terms.map((item) => [
      termText(item.term),
      say(item.verdict === "clear" ? "tables.clear" : "tables.possible"),
      item.effect === null ? "" : figure(item.effect, spread),
      percent(item.probability),
      pCell(item.p_value),
    ]),
  };
}

function shares(findings) {
  const [{ factors, effects }, spread] = [findings, spreadOf(findings)];
  return {
    title: say("tables.shares_title"),
    caption: onScale(findings, say("tables.shares_caption")),
    header: [say("tables.column_term"), say("tables.column_effect"), say("tables.column_share")],
    rows: rankedFactors(factors.map(({ share }) => share)).map((f) => [
      factors[f].name,
      effects[f].effect === null ? "" : figure(effects[f].effect, spread),
      shareText(factors[f].share),
    ]),
  };
}

const models = (findings) => ({
  title: say("tables.models_title"),
  caption: [
    say("tables.models_caption"),
    ...(findings.doubts.length ? [say("tables.models_as_they_stand")] : []),
  ].join(" "),
  header: [say("tables.column_terms"), say("tables.column_probability")],
  rows: findings.models
    .slice(0, constants("findings").most_model_rows)
    .map((model) => [modelText(model.terms), percent(model.probability)]),
});

function classical(findings) {
  const [spread, { noise, curvature }] = [spreadOf(findings), findings];
  const listed = new Map(findings.terms.map((item) => [keyOf(item.contrast), item.term]));
  function nameOf(term) {
    const alias = listed.get(keyOf(term)) ?? term;
    if (keyOf(alias) === keyOf(term)) return termText(term);
    return say("tables.with_alias", { term: termText(term), alias: termText(alias) });
  }
  const row = (name, value, { standard_error: error, p_value: p }) => [
    name,
    ...[value, error].map((x) => (x === null ? "" : figure(x, spread))),
    pCell(p),
  ];
  const rows = [...findings.effects, ...findings.contrasts].map((e) =>
    row(nameOf(e.term), e.effect, e),
  );
  if (curvature) rows.push(row(say("tables.curvature_row"), curvature.difference, curvature));
  let source = say("tables.no_noise");
  if (noise?.source === "Lenth") source = say("tables.noise_by_lenth");
  else if (noise) {
    const repeats = noise.source === "pure error";
    source = say(repeats ? "tables.noise_by_repeats" : "tables.noise_by_residuals", {
      freedom: noise.freedom,
    });
  }
  return {
    title: say("tables.classical_title"),
    caption: onScale(
      findings,
      [say("tables.classical_caption"), source, ...differences(findings)].join(" "),
    ),
    header: [
      say("tables.column_term"),
      say("tables.column_effect"),
      say("tables.column_error"),
      say("tables.column_p"),
    ],
    rows,
  };
}

/** Say where the classical table alone would give another answer, and why. */
function* differences({ terms: listed, effects, contrasts }) {
  const [level, named] = [
    constants("classical").level,
    (items) => termsText(items.map((i) => i.term)),
  ];
  const taken = new Set(listed.flatMap((item) => [item.contrast, ...item.aliases]).map(keyOf));
  const passed = [...effects, ...contrasts].filter(
    (e) => (e.p_value ?? 1) < level && !taken.has(keyOf(e.term)),
  );
  if (passed.length) yield say("tables.passed_over", { terms: named(passed) });
  const missed = listed.filter((item) => item.verdict === "clear" && (item.p_value ?? 0) >= level);
  if (missed.length) yield say("tables.missed", { terms: named(missed) });
}

export function anovaTable(findings) {
  const { fit, noise, lack_of_fit: misfit } = findings;
  const [digits, left] = [fit.sum_of_squares / 100, fit.sigma ** 2 * fit.freedom];
  function row(name, freedom, squares, { f = null, p_value: p = null } = {}) {
    const mean = freedom ? figure(squares / freedom, digits) : "";
    const shown = f === null ? "" : f < 1e4 ? figure(f, 1) : significant(f, 4);
    return [name, String(freedom), figure(squares, digits), mean, shown, pCell(p)];
  }
  const sources = [...findings.anova, fit.centre].filter(Boolean);
  const rows = sources.map((s) => row(termText(s.term), s.freedom, s.sum_of_squares, s));
  rows.push(row(say("model.residual"), fit.freedom, left));
  if (misfit) {
    const pure = noise.sigma ** 2 * noise.freedom;
    rows.push(row(say("model.lack_of_fit"), misfit.freedom, Math.max(left - pure, 0), misfit));
    rows.push(row(say("model.pure_error"), noise.freedom, pure));
  }
  rows.push([
    say("model.total"),
    String(findings.runs - 1),
    figure(fit.sum_of_squares, digits),
    "",
    "",
    "",
  ]);
  const caption = [say("model.anova_caption"), sharesText(findings)];
  if (!fit.chosen) caption.push(say("model.anova_of_selected"));
  return {
    title: say("model.anova_title"),
    caption: onScale(findings, caption.join(" ")),
    header: [
      say("model.column_source"),
      say("model.column_freedom"),
      say("model.column_squares"),
      say("model.column_mean_square"),
      say("model.column_f"),
      say("tables.column_p"),
    ],
    rows: fit.estimates.length || fit.chosen ? rows : [],
  };
}
