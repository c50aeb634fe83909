// The evidence of an experiment is its classical tests and the probabilities of its models.

import { compare, range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { denseStart, higherTerms } from "./candidates.js";
import { classical } from "./classical.js";
import { onEqualTerms, rivalsOf } from "./rivals.js";
import { Space } from "./space.js";
import { ModelFit } from "../model/model-fit.js";
import { inOrder } from "../model/terms.js";
import { dot, largest, logSum, mean, rounded, sum } from "../../builtins/vectors.js";

const SEARCH = constants("search");

/** Gather the evidence. A model that is too large to search has its strongest terms settled. */
export function weigh(experiment, report) {
  const order = factorsByStrength(experiment);
  const [tests, places] = [classical(experiment, order), []];
  order.forEach((factor, place) => (places[factor] = place));
  const renumbered = (terms, numbers) => inOrder(terms.map((term) => term.map((f) => numbers[f])));
  const asPlanned = experiment.plan.at(experiment.done);
  let space = new Space({
    factors: order.map((factor) => experiment.factors[factor].columns),
    nuisance: experiment.nuisance,
    further: renumbered([...experiment.squares, ...higherTerms(experiment, tests, order)], places),
    planned: experiment.plan.offTarget ? order.map((factor) => asPlanned[factor]) : [],
    mimickedBy(mains, most) {
      const inFile = mains.map((factor) => order[factor]);
      return renumbered(experiment.aliases.mimickedBy(inFile, most), places);
    },
  });
  const start = denseStart(experiment, tests, order);
  const size = sum(start?.terms.map(experiment.width) ?? []);
  const { centred, rounding } = experiment;
  const search = () => space.search(centred, SEARCH.thorough, { report, rounding });
  if (start && size <= SEARCH.largest) space.starts.push(renumbered(start.terms, places));
  let found = size <= 2 * SEARCH.largest ? search() : [];
  if (size > SEARCH.largest && (!found.length || start.score > found[0].score)) {
    space = space.settling(renumbered(start.strong, places));
    found = search();
  }
  const logTotal = logTotalOf(found);
  const inFull = (terms) => renumbered([...space.settled, ...terms], order);
  const models = found
    .filter(({ score }) => score > found[0].score - SEARCH.window)
    .map(({ terms, score }) => ({ terms: inFull(terms), probability: Math.exp(score - logTotal) }));
  const best = new ModelFit(experiment, models[0].terms);
  const [rivals, furtherRivals] = rivalsOf(best, models, found, inFull);
  space.starts = [found[0].terms];
  return {
    classical: tests,
    models: onEqualTerms(models, rivals),
    best,
    rivals,
    furtherRivals,
    space,
    logTotal,
  };
}

/** Return the log of the sum of exp(score) over these models. */
export const logTotalOf = (models) => logSum(models.map(({ score }) => score));

/** Order the factors by what the data say of them, so that the file's order breaks no tie. */
function factorsByStrength({ centred: y, factors }) {
  const size = largest(y.map(Math.abs));
  const powers = [1, 2, 3].map((power) => y.map((value) => (value / size) ** power));
  const sizes = factors.map(({ columns }) =>
    powers.map((power) => rounded(Math.sqrt(mean(columns.map((x) => dot(power, x) ** 2))), 6)),
  );
  return range(factors.length).sort(
    (a, b) => compare(sizes[b], sizes[a]) || (factors[a].name < factors[b].name ? -1 : 1),
  );
}
