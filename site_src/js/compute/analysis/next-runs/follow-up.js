// Further runs, chosen so that the leading models predict different results for them.

import { range } from "../../maths/bits.js";
import { constants, say } from "../../common.js";
import { shuffled } from "../../experiment/shuffle.js";
import { ModelFit } from "../model/model-fit.js";
import { factorsOf, isSquare } from "../model/terms.js";
import { deviation, dot, inverse, sum } from "../../builtins/vectors.js";

const FOLLOW_UP = constants("follow_up");

function separation(levels, fits) {
  const columns = fits.map(({ model }) => levels.map((run) => model.rowAt(run)));
  const predicted = columns.map((rows, i) => rows.map((row) => dot(row, fits[i].weights)));
  const parts = fits.map(({ spread, probability }, i) => {
    const carried = columns[i].map((row) => spread.map((line) => dot(line, row)));
    const weights = inverse(
      carried.map((one, u) => columns[i].map((two, v) => dot(one, two) + (u === v))),
    );
    const total = sum(weights.map(sum));
    const misfits = fits.map((truth, j) => {
      const gaps = predicted[j].map((value, run) => value - predicted[i][run]);
      const weighted = weights.map((row) => dot(row, gaps));
      const misfit = dot(weighted, gaps) - sum(weighted) ** 2 / total;
      return truth.probability * Math.log1p(Math.max(misfit, 0) / truth.noise ** 2);
    });
    return probability * sum(misfits);
  });
  return sum(parts);
}

export function addedRuns(experiment, models, runs) {
  const [fewest, most] = [FOLLOW_UP.fewest_runs, FOLLOW_UP.most_runs];
  if (!(Number.isInteger(runs) && runs >= fewest && runs <= most)) {
    throw new Error(say("experiment.follow_up_size", { fewest, most }));
  }
  const factors = experiment.factors.length;
  const fits = models.slice(0, FOLLOW_UP.leading).map(({ terms, probability }) => {
    const model = new ModelFit(experiment, terms);
    const { weights, covariance, sigma } = model;
    const noise = Math.max(sigma, FOLLOW_UP.least_noise * deviation(experiment.response));
    return {
      model,
      probability,
      weights,
      noise,
      spread: covariance.slice(1).map((row) => row.slice(1)),
    };
  });
  const involved = factorsOf(fits.flatMap(({ model }) => model.terms));
  // Runs at the ends alone cannot tell one square from another.
  const curved = factorsOf(fits.flatMap(({ model }) => model.terms.filter(isSquare)));
  const choices = experiment.factors.map((own, f) =>
    curved.includes(f) ? [...own.choices, own.middle] : own.choices,
  );
  const results = range(runs <= FOLLOW_UP.few_runs ? FOLLOW_UP.starts : 1).map((start) => {
    const columns = range(factors).map((f) => shuffled(runs, BigInt(start * factors + f)));
    const levels = range(runs).map((run) =>
      columns.map((column, f) => choices[f][column[run] % choices[f].length]),
    );
    let [before, best] = [null, separation(levels, fits)];
    for (let pass = 0; pass < FOLLOW_UP.passes && best !== before; pass++) {
      before = best;
      for (const run of levels) {
        for (const factor of involved) {
          for (const other of choices[factor].filter((choice) => choice !== run[factor])) {
            const held = run[factor];
            run[factor] = other;
            const value = separation(levels, fits);
            if (value > best * (1 + 1e-6) + 1e-12) best = value;
            else run[factor] = held;
          }
        }
      }
    }
    return { best, levels };
  });
  const top = Math.max(...results.map(({ best }) => best));
  return results.find(({ best }) => best >= top * (1 - 1e-6)).levels;
}
