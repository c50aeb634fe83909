// These functions put into words the user's own model, the predictions and the goals.

import { constants, say } from "../../common.js";
import { doubtText } from "../doubts/shared/raising.js";
import { blockText, centreText, objectionText } from "./support-words.js";
import { largest } from "../../builtins/vectors.js";
import {
  amount,
  figure,
  joined,
  keyOf,
  modelText,
  ownAmount,
  ownSpread,
  pText,
  settingsText,
  significant,
  termsText,
  termText,
  typed,
} from "./wording.js";

const [SHOWN, LEVEL] = [constants("findings"), constants("classical").level];

export const answerSections = (findings, flags) => [
  [say("model.heading_model"), [...model(findings)]],
  [
    say("model.heading_predictions"),
    findings.predictions.map((found) => prediction(findings, found)),
  ],
  [say("model.heading_goal"), [...optimum(findings, flags)]],
];

export function sharesText({ fit }) {
  const [plain, adjusted, predicted] = [
    fit.r_squared,
    fit.adjusted_r_squared,
    fit.predicted_r_squared,
  ].map((share) => (share === null ? say("model.not_defined") : figure(share, 0.1)));
  return say("model.r_squared", { plain, adjusted, predicted });
}

export function* equations({ fit: { equation }, response, scale, percentages }) {
  const name = scale
    ? say("model.scaled", { scale, name: percentages ? `${response} / 100` : response })
    : response;
  const [coded, real, names] = [
    sumText(equation.coded, 5),
    sumText(equation.real, 7),
    equation.still_coded,
  ];
  yield say("model.coded", { equation: `${name} = ${coded}` });
  if (sumText(equation.real, 5) === coded) return;
  yield say("model.real", { equation: `${name} = ${real}` });
  if (names.length) yield say("model.still_coded", { count: names.length, names: joined(names) });
}

/** Write a sum. An addend that is tiny beside the largest is only rounding, and is left out. */
function sumText(addends, digits) {
  const least = 1e-13 * largest(addends.map(({ coefficient }) => Math.abs(coefficient)));
  const parts = addends.slice(0, 1 + SHOWN.most_addends).map(({ term, coefficient }) => {
    const value = Math.abs(coefficient) > least ? coefficient : 0;
    return `${value < 0 ? "-" : "+"} ${significant(Math.abs(value), digits)} ${termText(term)}`.trim();
  });
  const count = addends.length - parts.length;
  if (count) parts.push(say("model.more_addends", { count }));
  return parts.with(0, parts[0].replace(/^\+| /g, "")).join(" ");
}

function* model(findings) {
  const { fit, lack_of_fit: misfit, response: name } = findings;
  if (!fit.chosen) return;
  const terms = fit.estimates.map(({ term }) => term);
  const listing = terms.length ? termsText(terms) : modelText(terms);
  yield `${say("model.fitted", { name, terms: listing })} ${sharesText(findings)}`;
  if (!fit.freedom) yield say("model.saturated");
  const held = new Set(terms.map(keyOf));
  const lacking = findings.terms
    .filter(
      ({ term, verdict, aliases }) =>
        verdict === "clear" && ![term, ...aliases].some((t) => held.has(keyOf(t))),
    )
    .map(({ term }) => term);
  if (lacking.length)
    yield say("model.lacks_clear", { count: lacking.length, terms: termsText(lacking) });
  if (misfit)
    yield say(misfit.p_value < LEVEL ? "model.misfit" : "model.no_misfit", {
      p: pText(misfit.p_value),
    });
  yield* equations(findings);
}

function prediction(findings, found) {
  const [{ response: name, unit }, spread] = [findings, ownSpread(findings)];
  const text = (value) => ownAmount(value, spread, unit);
  const settings = settingsText(findings, found.settings);
  const parts = [say("model.predicted", { settings, name, value: text(found.predicted) })];
  if (found.objection) parts.push(objectionText(found.objection, name, unit, spread));
  else if (found.interval) {
    const [low, high, first, last] = [...found.interval, ...found.next_run].map(text);
    parts.push(say("model.intervals", { low, high, next_low: first, next_high: last }));
  }
  return [...parts, ...blockText(findings)].join(" ");
}

function* optimum(findings, flags) {
  if (!findings.optimum) return;
  const { goals, predicted, between, supported, instead } = findings.optimum;
  const settings = settingsText(findings, findings.optimum.settings);
  if (!settings) yield say("model.no_settings");
  else if (!supported) yield say("model.unsupported_optimum", { settings });
  else yield say(goals.length > 1 ? "model.compromise" : "model.optimum", { settings });
  for (const goal of goals) {
    yield* ofGoal(goal, predicted[goal.response]);
    yield* goal.doubts.map((words) => goalDoubtText(goal.response, words, flags));
  }
  if (instead) {
    const values = goals.map(({ response: name, spread, unit }) =>
      say("model.is_then", { name, value: ownAmount(instead.predicted[name], spread, unit) }),
    );
    yield say("model.instead", {
      settings: settingsText(findings, instead.settings),
      values: joined(values),
    });
  } else if (between.length) {
    if (between.length > 1 && goals.every(({ goal }) => goal === "target"))
      yield say("model.other_settings");
    yield say("model.assumes_straight", { names: joined(between) });
  }
  if (findings.blocks > 1) yield say("model.average_block");
}

export const goalDoubtText = (name, words, flags) =>
  say("model.goal_doubt", { name, doubt: doubtText(words, flags) });

function* ofGoal(
  { response: name, best_alone: best, target, spread, unit, lowest, highest, goal, ...rest },
  value,
) {
  const { objection, centre } = rest;
  const slack = SHOWN.goal_slack * spread;
  const text = (own) => ownAmount(own, spread, unit);
  const missed = target !== null && (best === null || Math.abs(best - target) > slack);
  if (missed && lowest !== null && lowest <= target && target <= (highest ?? Infinity)) {
    yield say("model.between_steps", { target: typed(target), name, best: text(best) });
  } else if (missed) {
    yield say("model.out_of_reach", {
      target: typed(target),
      name,
      low: text(lowest),
      high: text(highest),
    });
  }
  if (objection) {
    yield `${say("model.would_be", { name, value: text(value) })} ${objectionText(objection, name, unit, spread)}`;
  } else if (lowest !== null && lowest === highest) {
    yield say("model.flat_goal", { name, value: text(value) });
  } else if (value !== null && best !== null && Math.abs(value - best) > slack) {
    const loss = amount(Math.abs(value - best), spread, unit);
    yield say("model.gives_up", { name, value: text(value), best: text(best), loss });
  } else {
    const aims = { max: say("model.is_highest"), min: say("model.is_lowest") };
    const aim = aims[goal] ?? say(missed ? "model.is_nearest" : "model.is_on_target");
    yield say("model.reached", { name, value: text(value), aim });
  }
  const sign = { max: 1, min: -1 }[goal] ?? 0;
  if (centre !== null && best !== null && sign * (centre - best) > slack)
    yield centreText(text(centre), sign > 0);
}
