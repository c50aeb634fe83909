// These functions turn a fitted model into findings.

import { centreSource, sharesExplained } from "../inference/anova.js";
import { equation } from "./equation.js";
import { profiles } from "./profiles.js";
import { SCALES } from "../model/scales.js";
import { extreme } from "../questions/extremes.js";
import { surface } from "./surface.js";
import { Support } from "../questions/support.js";
import { centred, dot } from "../../builtins/vectors.js";

export function fitted(support, tests, verdicts) {
  const { model } = support;
  const { names, aliases, scale, centred: y, blocks } = model.experiment;
  const [lost, upward] = [lostFactors(model.experiment, tests), SCALES.get(scale).direction];
  const active = new Set(verdicts.listed.flatMap(({ term }) => term));
  const highest = extreme(support, upward, lost);
  return {
    chosen: model !== verdicts.model,
    mean: model.mean,
    estimates: model.terms.map((term) => ({
      term: names(term),
      ...estimateOf(model, term),
      probability: verdicts.chances.get(String(term)) ?? 0,
      aliases: aliases.of(term, active).map(names),
    })),
    sigma: model.sigma,
    freedom: model.freedom,
    highest,
    lowest: extreme(support, -upward, lost),
    residuals: residuals(model.experiment, model),
    sum_of_squares: dot(y, y),
    ...sharesExplained(model),
    centre: centreSource(model),
    centre_mean: model.experiment.centreMean(),
    block_effects: [...centred([0, ...model.fit.coefficients.slice(1, blocks)])],
    equation: equation(model),
    profiles: profiles(model),
    surface: surface(model, highest),
  };
}

/** Return the judge of a model's predictions. */
export const supportOf = (model, { best, rivals, furtherRivals }) =>
  new Support(
    model,
    rivals.length ? [best, ...rivals.map((rival) => rival.model), ...furtherRivals] : [],
  );

/** List the factors whose main effect cannot be estimated. */
export const lostFactors = ({ factors }, { contrasts }) =>
  [...factors.keys()].filter((factor) => !contrasts.has(String(factor)));

export const lackOfFit = (model, tests) => (tests.repeated ? model.lackOfFit(tests.noise) : null);

/** Return a term's effect, standard error and interval. A term of several columns has none. */
export function estimateOf(model, term) {
  const estimate = model.placesOf(term).length === 1 && model.ofTerm(term);
  const effect = estimate ? 2 * estimate.value : null;
  if (!estimate || !model.freedom) return { effect, standard_error: null, interval: null };
  const error = 2 * estimate.error * model.noise;
  const interval = [effect - model.reach * error, effect + model.reach * error];
  return { effect, standard_error: error, interval };
}

const residuals = ({ rows, runOrder, response }, model) =>
  rows.map((row, place) => ({
    row,
    order: runOrder[place],
    observed: response[place],
    fitted: response[place] - model.residuals[place],
    residual: model.residuals[place],
  }));
