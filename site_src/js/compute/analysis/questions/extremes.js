// The settings at which a model predicts its highest or lowest response.

import { constants } from "../../common.js";
import { fullFactorial } from "../../catalog/textbook.js";
import { Region } from "./region.js";
import { rowWith, settingsByName, withSupport } from "./support.js";
import { shapeAt } from "../findings/surface.js";
import { factorsOf, valuesAt } from "../model/terms.js";
import { dot, largest } from "../../builtins/vectors.js";

const MOST_TRIED = constants("findings").most_tried;

/**
 * The settings with the highest prediction, or the lowest if `sign` is -1. The `lost` factors have
 * no effect that can be estimated, and stay midway.
 */
export function extreme(support, sign, lost) {
  const { model, experiment } = support;
  const used = new Set(factorsOf(model.terms).filter((factor) => !lost.includes(factor)));
  if (!used.size) return null;
  const size = largest(model.weights.map(Math.abs)) || 1;
  const score = (run) => (sign * (model.predicted(run) - model.mean)) / size;
  const described = (settings) => ({
    settings: settingsByName(experiment, settings),
    row: rowWith(experiment, settings),
    predicted: model.predicted(settings),
    interval: model.interval(settings),
  });
  const region = new Region([model], lost);
  const searched = region.bounded.length || model.hasCategory;
  const found = searched
    ? region.best(score)
    : bestCorner(model, sign, lost).map((level, factor) => (used.has(factor) ? level : NaN));
  const [settings, instead] = withSupport([support], score, found);
  const objection = support.objection(settings);
  return {
    ...described(settings),
    shape: searched ? shapeAt(model, region, found, sign) : null,
    supported: !objection,
    objection,
    instead: instead && described(instead),
  };
}

function bestCorner(model, sign, lost) {
  const kept = model.terms.map((term) => term.filter((factor) => !lost.includes(factor)));
  const joined = groups(kept.filter((term) => term.length));
  const levels = model.experiment.factors.map(() => 0);
  const slack = 1e-9 * Math.max(...model.weights.map(Math.abs));
  for (const group of joined) {
    for (let start = 0; start < group.length; start += MOST_TRIED) {
      const part = group.slice(start, start + MOST_TRIED);
      const options = varied([...levels], part, model).map((value) => sign * value);
      const most = Math.max(...options);
      const best = options.findIndex((value) => value >= most - slack);
      fullFactorial(part.length)[best].forEach((level, index) => (levels[part[index]] = level));
    }
  }
  return levels;
}

/** What these factors add at each of their settings, with the others as they are. */
function varied(levels, part, model) {
  const touched = (_, place) => model.terms[place].some((factor) => part.includes(factor));
  const [terms, weights] = [model.terms.filter(touched), model.weights.filter(touched)];
  return fullFactorial(part.length).map((setting) => {
    part.forEach((factor, index) => (levels[factor] = setting[index]));
    return dot(valuesAt(levels, terms), weights);
  });
}

/** The factors, divided so that no interaction joins two groups. */
function groups(terms) {
  let found = [];
  for (const term of terms) {
    const touched = found.filter((group) => term.some((factor) => group.includes(factor)));
    found = [...found.filter((group) => !touched.includes(group)), factorsOf([term, ...touched])];
  }
  return found;
}
