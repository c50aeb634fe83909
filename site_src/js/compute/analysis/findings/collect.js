// These functions turn the evidence into the findings: plain data, under the user's names.

import { constants, say } from "../../common.js";
import { spans } from "../../reading/cells/grid.js";
import { anova } from "../inference/anova.js";
import { factorChances, unlistedShare } from "../inference/factor-chances.js";
import { estimateOf, fitted, lackOfFit, lostFactors, supportOf } from "./fitted.js";
import { advisedFold } from "../next-runs/folding.js";
import { levelMeans } from "./level-means.js";
import { ModelFit } from "../model/model-fit.js";
import { stepOf, wholeOf } from "../model/scales.js";
import { distinct, inOrder } from "../model/terms.js";
import { dot, largest, sum } from "../../builtins/vectors.js";
import { typed } from "../report/wording.js";
import { missable } from "../inference/verdicts.js";

const SHOWN = constants("findings");

/** Return all findings but the doubts, which are raised against these. */
export function findingsOf(experiment, evidence, verdicts) {
  const [{ classical: tests, models }, { names }] = [evidence, experiment];
  const ofFactors = factorChances(experiment, evidence, verdicts);
  const active = new Set(verdicts.listed.flatMap(({ term }) => term));
  const [lost, rivals] = [lostFactors(experiment, tests), pairs(experiment, evidence.rivals)];
  const seen = sum(models.map((model) => (model.terms.length ? model.probability : 0)));
  const words = [...tests.contrasts.values()].filter(({ term }) => term.length > 1);
  return {
    response: experiment.name,
    unit: experiment.unit,
    log: experiment.scale === "log",
    scale: experiment.scale,
    percentages: wholeOf(experiment.scale, experiment.values) > 1,
    runs: experiment.done.length,
    blocks: experiment.blocks,
    doubts: [],
    terms: verdicts.listed.map((item) => listedTerm(verdicts.model, tests, item, active)),
    rivals: rivals.map(([term, rival]) => ({
      term: names(term),
      rival: names(rival),
    })),
    either: accounts(evidence.rivals).map((terms) => terms.map(names)),
    no_noise: Boolean(experiment.noNoise),
    left_out: experiment.leftOut,
    alone: true,
    shares: {
      left: tests.leftByMains[0] / dot(experiment.centred, experiment.centred),
      freedom: tests.leftByMains[1],
      unlisted: unlistedShare(evidence, verdicts),
    },
    missable: verdicts.clear.length || rivals.length ? null : missable(experiment, evidence),
    effects: experiment.factors.map((_, factor) => effect(experiment, tests, [factor])),
    contrasts: words.map(({ term }) => effect(experiment, tests, term)),
    noise: tests.noise,
    curvature: curvature(experiment, tests, verdicts),
    models: models
      .slice(0, SHOWN.most_models)
      .filter(({ probability }) => probability >= SHOWN.least_share * models[0].probability)
      .map(({ terms, probability }) => ({ terms: terms.map(experiment.names), probability })),
    factors: experiment.factors.map(({ name, low, high, levels }, f) => ({
      ...{ name, low, high, levels },
      probability: ofFactors[f],
      share: tests.shares[f],
    })),
    any_effect: largest([Math.min(seen, 1), ...ofFactors]),
    means: [...levelMeans(verdicts)],
    fit: fitted(supportOf(verdicts.model, evidence), tests, verdicts),
    anova: anova(verdicts.model),
    lack_of_fit: lackOfFit(verdicts.model, tests),
    predictions: [],
    optimum: null,
    fold: advisedFold(experiment, verdicts.listed, rivals),
    columns: experiment.fileColumns,
    notes: [...experiment.readingNotes, ...notes(verdicts.model, tests, lost)],
  };
}

/** Pair each disputed term with one that the likeliest rival has instead: its alias, if any. */
function pairs({ aliases }, rivals) {
  const found = new Map();
  for (const { disputed, instead } of rivals) {
    for (const term of disputed.filter((own) => !found.has(own))) {
      found.set(term, instead.find((own) => aliases.key(own) === aliases.key(term)) ?? instead[0]);
    }
  }
  return [...found];
}

/** List the best model's disputed terms, then each rival's: the fewest interactions first. */
function accounts(rivals) {
  const disputed = distinct(rivals.flatMap((rival) => rival.disputed));
  const joins = (terms) => terms.filter((term) => term.length > 1).length;
  const own = rivals.map((r) => [...disputed.filter((t) => !r.disputed.includes(t)), ...r.instead]);
  return rivals.length ? [disputed, ...own.sort((a, b) => joins(a) - joins(b))].map(inOrder) : [];
}

function effect(experiment, tests, term) {
  const estimate = tests.contrasts.get(String(term));
  const [error, p] = tests.test(estimate);
  const single = estimate && experiment.width(term) === 1;
  return {
    term: experiment.names(term),
    effect: single ? 2 * estimate.value : null,
    standard_error: single && error !== null ? 2 * error : null,
    p_value: p,
  };
}

function listedTerm(model, tests, { term, clear, weight, probability, contrast }, active) {
  const { names, width, aliases } = model.experiment;
  return {
    term: names(term),
    verdict: clear ? "clear" : "possible",
    effect: width(term) === 1 ? 2 * weight : null,
    interval: model.has(term) ? estimateOf(model, term).interval : null,
    probability,
    p_value: contrast && tests.test(tests.contrasts.get(String(contrast)))[1],
    aliases: aliases.of(term, active).map(names),
    contrast: contrast && names(contrast),
  };
}

/** Compare the centre runs with what the main effects and the listed terms predict there. */
function curvature(experiment, tests, { listed }) {
  if (!experiment.centre.includes(true)) return null;
  const mains = [...tests.contrasts.values()].filter(
    ({ term }) => tests.joint && term.length === 1,
  );
  const terms = inOrder(distinct([...mains, ...listed].map(({ term }) => term)));
  const model = new ModelFit(experiment, terms);
  const bend = model.ofPlaces([model.start - 1]);
  if (!bend) return null;
  const [error, p] = tests.test(bend);
  return { difference: bend.value, standard_error: error, p_value: p };
}

function* notes(model, tests, lost) {
  const { name, rowsWithoutResult: empty, leftOut, scale, values, names } = model.experiment;
  if (empty.length) {
    yield say("experiment.runs_without_result", { count: empty.length, rows: spans(empty) });
  }
  if (leftOut.length) {
    yield say("experiment.rows_left_out", { count: leftOut.length, rows: spans(leftOut) });
  }
  if (wholeOf(scale, values) > 1) yield say("experiment.percentages", { name });
  if (model.terms.length && model.noise > model.sigma)
    yield say("experiment.rounding", { name, step: typed(stepOf(values)) });
  if (!tests.joint) yield say("experiment.effects_fitted_alone");
  if (lost.length)
    yield say("experiment.effects_lost_to_blocks", { factors: names(lost).join(", ") });
}
