// The settings that best meet a goal for each response.

import { constants, say } from "../../common.js";
import { plainText } from "../../reading/cells/meaning.js";
import { figure } from "../../reading/cells/figures.js";
import { Region } from "./region.js";
import { SCALES, wholeOf } from "../model/scales.js";
import { interpolated, settingsByName, withSupport } from "./support.js";
import { bestBy, deviation, mean } from "../../builtins/vectors.js";
import { keyOf } from "../report/wording.js";

const RULES = constants("questions");

/**
 * One response's goal on the scale of its model, turned so that higher means more of the response.
 */
class Aim {
  constructor(support, text, region) {
    const { model } = support;
    const { scale, response, values, table } = model.experiment;
    Object.assign(this, { support, model, scale: SCALES.get(scale), spread: deviation(response) });
    Object.assign(this, goalIn(text, table.name, mean(values)));
    [this.lowest, this.highest] = [-1, 1].map((sign) =>
      this.value(region.best((run) => (sign * (this.value(run) - model.mean)) / this.spread)),
    );
    let wanted = this.goal === "max" ? Infinity : -Infinity;
    if (this.target !== null) {
      const share = this.target / wholeOf(scale, values);
      wanted = share > 0 ? Infinity : -Infinity;
      if (this.scale.takes(share)) wanted = this.scale.direction * this.scale.apply(share);
    }
    this.best = Math.min(Math.max(wanted, this.lowest), this.highest);
  }

  value(settings) {
    return this.scale.direction * this.model.predicted(settings);
  }

  desirability(settings) {
    const worst = Math.max(this.best - this.lowest, this.highest - this.best, 1e-6 * this.spread);
    return Math.max(1 - Math.abs(this.value(settings) - this.best) / worst, 0);
  }

  own(value) {
    return this.model.experiment.inOwnUnits(this.scale.direction * value);
  }

  described(region, settings) {
    const centre = this.model.experiment.centreMean();
    const { table, values } = this.model.experiment;
    return {
      response: table.name,
      unit: table.unit,
      goal: this.goal,
      target: this.target,
      lowest: this.own(this.lowest),
      highest: this.own(this.highest),
      best_alone: this.own(this.value(region.best((run) => this.desirability(run)))),
      desirability: this.desirability(settings),
      spread: deviation(values),
      objection: this.support.objection(settings),
      doubts: [],
      centre: centre === null ? null : this.model.experiment.inOwnUnits(centre),
    };
  }
}

/** The settings that best meet the goals. Each goal is a `Support` with the text of its aim. */
export function optimum(goals, lost) {
  const models = goals.map(([support]) => support.model);
  const region = new Region(models, lost);
  const levelsOf = ({ factors }) => keyOf(factors.map(({ levels }) => levels));
  for (const { experiment } of models.filter((m) => levelsOf(m.experiment) !== levelsOf(region))) {
    throw new Error(say("questions.other_levels", { name: experiment.name }));
  }
  const aims = goals.map(([support, text]) => new Aim(support, text, region));
  const score = (run) =>
    Math.exp(mean(aims.map((aim) => Math.log(aim.desirability(run) + RULES.least_desirability))));
  const described = (settings) => ({
    settings: settingsByName(models[0].experiment, settings),
    predicted: Object.fromEntries(
      aims.map((aim) => [aim.model.experiment.name, aim.own(aim.value(settings))]),
    ),
  });
  const supports = aims.map((aim) => aim.support);
  const [settings, instead] = withSupport(supports, score, region.best(score));
  const reached = aims.map((aim) => aim.described(region, settings));
  return {
    ...described(settings),
    goals: reached,
    between: interpolated(models[0].experiment, settings),
    supported: !reached.some((goal) => goal.objection),
    instead: instead && described(instead),
  };
}

/** Read a goal. A target like 2,000 is taken in the reading that is nearer to the results. */
function goalIn(text, name, middle) {
  const word = plainText(text).toLowerCase();
  if (RULES.highest_words.includes(word)) return { goal: "max", target: null };
  if (RULES.lowest_words.includes(word)) return { goal: "min", target: null };
  const found = figure(word);
  if (!Number.isFinite(found?.value())) throw new Error(say("questions.bad_goal", { text, name }));
  const nearness = (value) => -Math.abs(Math.log1p(Math.abs(value)) - Math.log1p(Math.abs(middle)));
  const target = bestBy([found.value(), found.value(found.doubtfulMark ?? "")], nearness);
  return { goal: "target", target };
}
