// These functions give the mean at each level of a category, and say which levels differ.

import { constants } from "../../common.js";
import { criticalT } from "../model/distributions.js";
import { Category } from "../model/factors.js";
import { ModelFit } from "../model/model-fit.js";
import { SCALES } from "../model/scales.js";
import { distinct, inOrder } from "../model/terms.js";
import { combination, dot, mean } from "../../builtins/vectors.js";

/** Yield each listed category's means: what the model gives if every run had that level. */
export function* levelMeans({ listed, model: { experiment, terms } }) {
  for (const { term } of listed) {
    const factor = experiment.factors[term[0]];
    if (term.length > 1 || !(factor instanceof Category)) continue;
    const model = new ModelFit(experiment, inOrder(distinct([...terms, term])));
    yield { factor: factor.name, levels: ofLevels(model, term[0]) };
  }
}

function ofLevels(model, place) {
  const { factors, scale, response } = model.experiment;
  const [{ levels }, upward] = [factors[place], SCALES.get(scale).direction];
  const runs = Array.from(response, (_, run) => factors.map((own) => own.settings[run]));
  const weights = runs.map(() => 1 / runs.length);
  const rows = levels.map((_, one) =>
    combination(
      weights,
      runs.map((run) => model.rowAt(run.with(place, one))),
    ),
  );
  const means = rows.map((row) => model.mean + dot(row, model.weights));
  const level = constants("classical").level / ((levels.length * (levels.length - 1)) / 2);
  const reach = model.freedom ? criticalT(model.freedom, level) * model.noise : Infinity;
  function isAbove(one, two) {
    const error = Math.sqrt(model.varianceOf([0, ...rows[one].map((x, i) => x - rows[two][i])]));
    return error > 0 && upward * (means[one] - means[two]) > reach * error;
  }
  return levels.map((name, one) => ({
    level: name,
    mean: means[one],
    interval: model.intervalOf(rows[one]),
    average: mean(response.filter((_, run) => runs[run][place] === one)),
    above: levels.filter((_, two) => isAbove(one, two)),
  }));
}
