// The runs support a prediction unless an objection holds. support.py lists the kinds.

import { constants } from "../../common.js";
import { centreSource } from "../inference/anova.js";
import { Category } from "../model/factors.js";
import { factorsOf } from "../model/terms.js";
import { largestPlaces } from "../model/ties.js";
import {
  bestBy,
  combinations,
  deviation,
  largest,
  rounded,
  smallest,
} from "../../builtins/vectors.js";

const [LEVEL, SHOWN] = [constants("classical").level, constants("findings")];

/** This judges the predictions of a model. `accounts` are the best model and its rivals. */
export class Support {
  constructor(model, accounts) {
    Object.assign(this, { model, accounts, experiment: model.experiment });
    this.spread = deviation(model.experiment.response);
    this.curved = (centreSource(model)?.p_value ?? 1) < LEVEL;
  }

  /** Return why the runs cannot back the prediction at these settings, or null if they can. */
  objection(settings) {
    const { experiment } = this;
    const told = (kind, { factors = [], levels = [], value = null }) => ({
      ...{ kind, factors, levels },
      value: value === null ? null : experiment.inOwnUnits(value),
    });
    const beyond = outside(experiment, settings);
    if (beyond.length) return told("outside", { factors: beyond });
    const pair = this.#untriedPair(settings);
    if (pair) {
      const levels = pair.map((f) => experiment.factors[f].text(settings[f]));
      return told("pair", { factors: experiment.names(pair), levels });
    }
    const other = this.#rivalPrediction(settings);
    if (other !== null) return told("rivals", { value: other });
    const between = interpolated(experiment, settings);
    if (between.length && this.curved) return told("curved", { factors: between });
    const [value, y] = [this.model.predicted(settings), experiment.response];
    const nearest = Math.min(Math.max(value, smallest(y)), largest(y));
    const far = Math.abs(value - nearest) > this.spread * (1 + 1e-9);
    return far ? told("far", { value: nearest }) : null;
  }

  #untriedPair(settings) {
    const runs = this.experiment.factors.map((factor, place) =>
      Number.isNaN(settings[place]) ? 0n : like(factor, settings[place]),
    );
    for (const [a, b] of combinations(
      [...runs.keys()].filter((place) => runs[place]),
      2,
    )) {
      if (!(runs[a] & runs[b])) return [a, b];
    }
    return null;
  }

  /** Return the account's prediction that is furthest from the model's, if they disagree. */
  #rivalPrediction(settings) {
    const { accounts, spread } = this;
    const ends = accounts.length > 1 && accounts[0].interval(settings);
    if (!ends) return null;
    const [own, ...values] = [this.model, ...accounts].map((model) => model.predicted(settings));
    const expected = (value) =>
      ends[0] - 1e-6 * spread <= value && value <= ends[1] + 1e-6 * spread;
    if (values.every(expected)) return null;
    return bestBy(values, (value) => rounded(Math.abs(value - own) / spread, 6));
  }
}

/** Return a bit for each run at this level of a category, or on this side of another's middle. */
function like(factor, setting) {
  const test = factor instanceof Category ? (x) => x === setting : (x) => x * setting > 0;
  return BigInt(factor.settings.reduce((bits, x) => bits + Number(test(x)), "0b0"));
}

/** List the factors that are set beyond the range that was tried. */
export const outside = ({ factors }, settings) =>
  factors
    .filter((f, i) => f.ruler && (settings[i] < f.span[0] - 1e-9 || settings[i] > f.span[1] + 1e-9))
    .map(({ name }) => name);

/** List the numeric factors that are set between levels where the runs cannot show a bend. */
export const interpolated = ({ factors }, settings) =>
  factors
    .filter((f, i) => Math.abs(settings[i]) < 1 && f.ruler && !f.curves)
    .map(({ name }) => name);

/**
 * Return the best settings, and the best that are supported if those are not. Settings that only
 * leave the factors of rival models open are completed.
 */
export function withSupport(supports, score, settings) {
  if (!supports.some((support) => support.objection(settings))) return [settings, null];
  const instead = bestSupported(supports, score);
  const same = instead && settings.every((x, f) => Number.isNaN(x) || x === instead[f]);
  return same ? [instead, null] : [settings, instead];
}

/**
 * Return the supported settings with the highest score that a search finds, if there are any. It
 * starts from the best run. With few factors, it then changes one at a time while that helps.
 */
function bestSupported(supports, score) {
  const { factors, centre } = supports[0].experiment;
  const models = supports.flatMap(({ model, accounts }) => [model, ...accounts.slice(1)]);
  const places = factorsOf(models.flatMap((model) => model.terms));
  const [set, corners] = [new Set(places), [...centre.keys()].filter((run) => !centre[run])];
  let rows = corners.map((run) => factors.map((f, i) => (set.has(i) ? f.settings[run] : NaN)));
  let [best, least] = [null, -Infinity];
  for (;;) {
    const scores = rows.map(score);
    const found = largestPlaces(scores, SHOWN.most_settings).find(
      (i) => scores[i] > least + 1e-6 && !supports.some((own) => own.objection(rows[i])),
    );
    if (found === undefined) return best;
    [best, least] = [rows[found], scores[found]];
    if (places.length > SHOWN.most_tried) return best;
    rows = places.flatMap((f) => factors[f].choices.map((choice) => best.with(f, choice)));
  }
}

/** Return the row of the first run that has each setting that is given, or null if none has. */
export const rowWith = ({ factors, rows }, settings) =>
  rows.find((_, run) =>
    settings.every((x, f) => Number.isNaN(x) || factors[f].settings[run] === x),
  ) ?? null;

/** Write each setting that is given as a text, under its factor's name. */
export const settingsByName = ({ factors }, settings) =>
  Object.fromEntries(
    factors.flatMap((f, i) => (Number.isNaN(settings[i]) ? [] : [[f.name, f.text(settings[i])]])),
  );
