// These functions write terms, figures and lists as text.

import { constants, say } from "../../common.js";
import { SCALES } from "../model/scales.js";
import { isSquare } from "../model/terms.js";
import { deviation, mean } from "../../builtins/vectors.js";

export const termText = (term) => (isSquare(term) ? `${term[0]}\u00b2` : term.join(" \u00d7 "));

export const modelText = (terms) => terms.map(termText).join(", ") || say("wording.empty_model");

export function joined(texts, most = constants("findings").most_names) {
  const others = texts.slice(0, Math.min(most, texts.length - 1));
  const last =
    texts.length > most ? say("wording.list_cut", { count: texts.length - most }) : texts.at(-1);
  return others.length ? say("wording.list_end", { others: others.join(", "), last }) : last;
}

export const termsText = (terms) => joined(terms.map(termText));

/** List the factors of these terms in the file's order. */
export function factorsText({ factors }, terms) {
  const names = new Set(terms.flat());
  return joined(factors.map(({ name }) => name).filter((name) => names.has(name)));
}

export const scaleText = (scale) =>
  ({
    null: say("wording.own_scale"),
    log: say("wording.log_scale"),
    sqrt: say("wording.sqrt_scale"),
    reciprocal: say("wording.reciprocal_scale"),
    logit: say("wording.logit_scale"),
  })[scale];

export const pText = (p) =>
  p < 0.001 ? say("wording.p_tiny") : say("wording.p", { value: figure(p, 0.1) });

/** Turn a term of names into a key. */
export const keyOf = (term) => JSON.stringify(term);

export const sameTerms = (one, two) =>
  keyOf(one.map(keyOf).sort()) === keyOf(two.map(keyOf).sort());

export function percent(probability) {
  const rounded = Math.floor(100 * probability + 0.5);
  if (rounded > 99) return say("wording.nearly_certain");
  return rounded < 1 ? say("wording.nearly_impossible") : `${rounded}%`;
}

export const shareText = (share) => `${figure(100 * share, 10)}%`;

/** Write a value with as many decimals as show three digits of `scale`. */
export function figure(value, scale) {
  const places = Math.min(Math.max(2 - Math.floor(Math.log10(scale) + 1e-9), 0), 20);
  return (value * (1 + 1e-9)).toFixed(places).replace(/^-(?=[0.]*$)/, "");
}

export const spreadOf = (findings) => deviation(findings.fit.residuals.map((run) => run.observed));

export const meanOf = (findings) => mean(findings.fit.residuals.map((run) => run.observed));

/** Turn a value on the scale into the response's own units. */
export const ownValue = ({ scale, percentages }, value) =>
  SCALES.get(scale).undo(value) * (percentages ? 100 : 1);

/** Write a value on the scale in the response's own units, with their name. */
export function valueText(findings, value) {
  const own = ownValue(findings, value);
  let digits = spreadOf(findings);
  if (findings.scale) {
    const step = Math.abs(ownValue(findings, value + digits) - own);
    digits = Math.min(own || 1, step || Infinity);
  }
  return amount(Number.isFinite(own) ? own : null, digits, findings.unit);
}

/** Return the standard deviation of the results in their own units. */
export const ownSpread = (findings) =>
  deviation(findings.fit.residuals.map(({ observed }) => ownValue(findings, observed)));

/** Write a value in own units. One far below the `spread` gets up to two digits more. */
export const ownAmount = (value, spread, unit) =>
  amount(value, Math.max(Math.min(Math.abs(value || spread), spread), spread / 100), unit);

export const amount = (value, digits, unit) =>
  value === null ? say("wording.unbounded") : `${figure(value, digits)} ${unit}`.trim();

export function settingsText({ factors }, settings) {
  const set = factors.filter(({ name }) => Object.hasOwn(settings, name));
  return set.map(({ name }) => `${name} = ${settings[name]}`).join(", ");
}

export const significant = (value, digits) =>
  (value * (1 + 1e-13)).toLocaleString("en", {
    useGrouping: false,
    maximumSignificantDigits: digits,
  });

/** Write a result as it was typed. */
export const typed = (value) => significant(value + 0, 12);
