// The classical table gives each contrast with its standard error, as a textbook would.

import { range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { fit, irrationalWeight } from "../model/least-squares.js";
import { ModelFit } from "../model/model-fit.js";
import { termColumns } from "../model/terms.js";
import {
  ascending,
  combinations,
  dot,
  first,
  largest,
  mean,
  median,
  subtract,
  sum,
} from "../../builtins/vectors.js";

const [LIMITS, TESTS] = [constants("experiment"), constants("classical")];

/** Make the table. Each of its `contrasts` is a coefficient with its `term`. */
export function classical(experiment, order) {
  const [mains, empty] = [experiment.factors.map((_, f) => [f]), new ModelFit(experiment, [])];
  const alone = estimates(mains, (term) => empty.ifAdded(term));
  let model = new ModelFit(experiment, mains);
  const leftByMains = [dot(model.residuals, model.residuals), model.freedom];
  let [contrasts, noise] = [estimates(mains, (term) => model.ofTerm(term)), pureError(experiment)];
  const size = largest(experiment.centred.map(Math.abs));
  const joint = [...alone.keys()].every((key) => contrasts.has(key));
  const total = dot(experiment.centred, experiment.centred);
  const shares = mains
    .map((term) => (joint ? contrasts : alone).get(String(term)))
    .map((own) => (own ? (own.freedom * own.size ** 2) / total : 0));
  if (!joint) {
    noise ??= lenth([...alone.values()], size);
    return tableOf(alone, noise, { unexplained: leftByMains[0], joint, leftByMains, shares });
  }
  const highest = experiment.twoLevel ? order.length : noise ? 3 : 2;
  const further = [...experiment.squares, ...interactions(experiment, order, highest)];
  if (further.length) {
    model = fullest(experiment, [...mains, ...further], noise !== null);
    contrasts = estimates(model.terms, (term) => model.ofTerm(term));
  }
  if (model.freedom && model.sigma > LIMITS.dependent * size) {
    noise ??= { source: "residuals", sigma: model.sigma, freedom: model.freedom };
  }
  const columns = [...model.places.values()].flat();
  noise ??= lenth(
    columns.flatMap((place) => model.ofPlaces([place]) ?? []),
    size,
  );
  const unexplained = dot(model.residuals, model.residuals);
  return tableOf(contrasts, noise, { unexplained, joint, leftByMains, shares });
}

/** Fit the terms. With two levels, leave out the highest orders if the noise needs them. */
function fullest(experiment, terms, repeated) {
  let model = new ModelFit(experiment, terms);
  const lost = experiment.done.length < experiment.plan.centre.length;
  if (!experiment.twoLevel || !(model.freedom || lost)) return model;
  const settings = repeatsOf(experiment).length - experiment.centre.includes(true);
  for (const size of ascending(new Set(terms.map((term) => term.length)))
    .reverse()
    .slice(1)) {
    const whole = !lost || model.terms.length < settings;
    if (whole && (repeated || model.freedom >= TESTS.fewest_freedom)) break;
    model = new ModelFit(
      experiment,
      terms.filter((term) => term.length <= size),
    );
  }
  return model;
}

function tableOf(contrasts, noise, rest) {
  return {
    ...{ contrasts, noise, ...rest },
    repeated: noise?.source === "pure error",
    exact: noise !== null && noise.source !== "Lenth",
    /** Return the estimate's standard error and its p-value. */
    test: (estimate) =>
      estimate && noise
        ? [estimate.error * noise.sigma, estimate.p(noise.sigma, noise.freedom)]
        : [null, null],
  };
}

function estimates(terms, estimateOf) {
  const found = terms.map((term) => [String(term), { term, ...estimateOf(term) }]);
  return new Map(found.filter(([, estimate]) => estimate.freedom));
}

/** Yield the table's interactions of up to `highest` factors, the lowest orders first. */
function* interactions(experiment, order, highest) {
  const { plan } = experiment;
  const corners = range(plan.centre.length).filter((run) => !plan.centre[run]);
  if (order.length + 1 >= corners.length) return;
  const [factors, taken, mixed] = [plan.at(corners), [], new Float64Array(corners.length).fill(1)];
  let [count, budget] = [0, TESTS.most_words];
  function take(term) {
    taken.push(term);
    for (const x of termColumns(factors, term)) subtract(mixed, x, -irrationalWeight(++count));
  }
  const isOrthogonal = (column) => Math.abs(dot(mixed, column)) < LIMITS.orthogonal;
  [...order.map((factor) => [factor]), ...experiment.squares].forEach(take);
  for (let size = 2; size <= highest && budget; size++) {
    const whole = !experiment.twoLevel && allFit(experiment, taken, size);
    for (const term of first(combinations(order, size), budget)) {
      budget--;
      if (whole || termColumns(factors, term).every(isOrthogonal)) {
        take(ascending(term));
        yield taken.at(-1);
      }
    }
  }
}

/** Tell whether all interactions of so many factors can be estimated beside those `taken`. */
function allFit(experiment, taken, size) {
  const runs = experiment.done.length;
  const terms = [...first(combinations(range(experiment.factors.length), size), runs)];
  if (sum(terms.map(experiment.width)) >= runs) return false;
  const model = new ModelFit(experiment, [...taken, ...terms]);
  return terms.every((term) => model.placesOf(term).every((place) => model.fit.kept.has(place)));
}

/** Return the runs in groups that have the same settings. */
export function repeatsOf({ table, done }) {
  const groups = new Map();
  done.forEach((run, place) => {
    const key = String(table.levels[run]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(place);
  });
  return [...groups.values()];
}

/** Estimate the noise from runs with the same settings, allowing for their blocks. */
export function pureError(experiment) {
  const [{ background, centred: y }, groups] = [experiment, repeatsOf(experiment)];
  function within(column) {
    const left = Float64Array.from(column);
    for (const places of groups) {
      const middle = mean(places.map((place) => column[place]));
      for (const place of places) left[place] -= middle;
    }
    return left;
  }
  const { kept, residuals } = fit(background.map(within), within(y));
  const [freedom, squares] = [y.length - groups.length - kept.size, dot(residuals, residuals)];
  if (!freedom || squares <= LIMITS.dependent ** 2 * dot(y, y)) return null;
  return { source: "pure error", sigma: Math.sqrt(squares / freedom), freedom };
}

/** Estimate the noise by Lenth's method, which takes the smaller contrasts to be idle. */
function lenth(contrasts, size) {
  const [sizes, nothing] = [contrasts.map((estimate) => estimate.size), LIMITS.dependent * size];
  if (sizes.length < TESTS.contrasts_per_freedom || median(sizes) <= nothing) return null;
  const cut = TESTS.lenth_cut * TESTS.lenth_factor * median(sizes) * (1 - 1e-9);
  const sigma = TESTS.lenth_factor * median(sizes.filter((value) => value < cut));
  if (sigma <= nothing) return null;
  return { source: "Lenth", sigma, freedom: sizes.length / TESTS.contrasts_per_freedom };
}
