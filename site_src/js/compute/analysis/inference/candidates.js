// These functions choose the terms that a search considers, and the model from which it starts.

import { pairsOf, range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { logEvidence } from "./evidence.js";
import { fit, residualsOn } from "../model/least-squares.js";
import { largestPlaces } from "../model/ties.js";
import { logPriorOf } from "./prior.js";
import { byTerm } from "../model/terms.js";
import { ascending, bestBy, dot, norm, rounded } from "../../builtins/vectors.js";

const SEARCH = constants("search");

/** Choose among more two-factor interactions than a pool can hold. The limits count columns. */
export function screenedPairs(factors, y, nuisance, active, effort) {
  const [matrix, widths] = [factors.flat(), factors.map((columns) => columns.length)];
  const sizesWith = (vector) =>
    byTerm(
      matrix.map((column) => dot(column, vector)),
      widths,
    );
  const mains = active.flatMap((factor) => factors[factor].map((x) => residualsOn(x, nuisance)));
  const left = fit(mains, y).residuals;
  const ranked = [...new Set([...active, ...largestPlaces(sizesWith(y), effort.suspects)])];
  const among = ascending(asManyAsFit(ranked, (factor) => widths[factor], effort.suspects));
  const parents = active.length ? active : among;
  const likeness = parents.flatMap((parent) => {
    const sizes = factors[parent].map((x) => sizesWith(left.map((value, run) => value * x[run])));
    return widths.map((_, f) => norm(sizes.map((own) => own[f])) / Math.sqrt(sizes.length));
  });
  const pairs = largestPlaces(likeness, effort.screened).map((place) => [
    parents[Math.floor(place / factors.length)],
    place % factors.length,
  ]);
  const kept = asManyAsFit(pairs, ([one, two]) => widths[one] * widths[two], effort.screened);
  return [...pairsOf(among), ...kept.map((pair) => ascending(new Set(pair)))];
}

/** Keep the first items whose widths add up to at most `room`. */
const asManyAsFit = (items, widthOf, room) => items.filter((item) => (room -= widthOf(item)) >= 0);

/** Choose the interactions of three or more factors that may matter and that the runs show. */
export function higherTerms(experiment, tests, order) {
  const { ranked } = bySize(experiment, tests, order);
  const contrasts = ranked.filter((term) => term.length > 2).slice(0, SEARCH.higher_contrasts);
  const triples = experiment.aliases.visibleTriples(order.slice(0, SEARCH.triple_suspects));
  return [...contrasts, ...triples];
}

/** Return the best model that is made of the largest classical contrasts. */
export function denseStart(experiment, tests, order) {
  const { ranked, losses } = bySize(experiment, tests, order);
  const y = residualsOn(experiment.centred, experiment.nuisance);
  const [freedom, each, tails] = [y.length - experiment.nuisance.length, [], [0]];
  const sizes = ranked.map((term, place) =>
    each.push(...range(tests.contrasts.get(String(term)).freedom).map(() => losses[place])),
  );
  for (const loss of each.toReversed()) tails.push(tails.at(-1) + loss);
  const untested = tests.unexplained / dot(y, y);
  const lefts = sizes.map((size) => untested + tails[each.length - size]);
  const least = constants("prior").least_unexplained;
  const noise = (last) => Math.max(lefts[last], least) / (freedom - sizes[last]);
  const lasts = range(ranked.length).filter(
    (last) => sizes[last] <= freedom - 2 && losses[last] > SEARCH.start_square * noise(last),
  );
  if (!tests.joint || !lasts.length) return null;
  const step = Math.ceil(lasts.length / SEARCH.start_counts);
  const tried = lasts.filter((_, i) => i % step === 0 || i >= lasts.length - SEARCH.start_counts);
  const starts = tried.map((last) => {
    const terms = ranked.slice(0, last + 1);
    let score = logEvidence(each.slice(0, sizes[last]), lefts[last], freedom);
    score -= freedom * Math.log(norm(y));
    score += logPriorOf(experiment, terms);
    const strong = terms.filter((_, place) => losses[place] > SEARCH.settled_square * noise(last));
    return { terms, score: rounded(score, 6), strong: ranked.slice(0, strong.length) };
  });
  return bestBy(starts, ({ score }) => score);
}

/** Return the contrasts, the largest first, and their shares of the variation per column. */
function bySize(experiment, tests, order) {
  const length = norm(residualsOn(experiment.centred, experiment.nuisance));
  const contrasts = [
    ...order.flatMap((factor) => tests.contrasts.get(String(factor)) ?? []),
    ...[...tests.contrasts.values()].filter(({ term }) => term.length > 1),
  ];
  const sizes = contrasts.map(({ size }) => size / length);
  const places = largestPlaces(sizes, sizes.length);
  return {
    ranked: places.map((place) => contrasts[place].term),
    losses: places.map((place) => sizes[place] ** 2),
  };
}
