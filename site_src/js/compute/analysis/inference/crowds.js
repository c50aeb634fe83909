// A crowd is the many main effects of about one size that show where most factors are active.

import { range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { groupBy } from "../../builtins/collections.js";
import { residualsOn } from "../model/least-squares.js";
import { byTerm, distinct, inOrder, isSquare } from "../model/terms.js";
import { largestPlaces } from "../model/ties.js";
import { Pool } from "./pool.js";
import { logChoices, logPriorOf } from "./prior.js";
import {
  ascending,
  combination,
  dot,
  inverseCholesky,
  logSum,
  rounded,
  sum,
  unitLength,
} from "../../builtins/vectors.js";

const [PRIOR, SEARCH] = [constants("prior"), constants("search")];
const SIZES = range(PRIOR.even_sizes).map((power) => PRIOR.least_even * PRIOR.even_step ** power);
const TOTAL = sum(SIZES.map((size) => 1 / size));

/**
 * Return the models that a search found together with the crowds, the best first. A model's
 * `crowdShare` is the share of exp(score) that comes from a crowd.
 */
export function withCrowds(found, pool, factors) {
  const isMember = (term) => (term.length === 1 ? term[0] < factors : isSquare(term));
  const members = range(pool.terms.length).filter((place) => isMember(pool.terms[place]));
  const least = found[0].score - SEARCH.window;
  const crowds = crowdsOf(pool, members).filter(({ score }) => score > least);
  if (!crowds.length) return found;
  const models = found.map((model) => ({ ...model }));
  const keyOf = ({ terms }) => terms.filter(isMember).join(" ");
  const byMembers = new Map(groupBy(models, keyOf).map((group) => [keyOf(group[0]), group]));
  for (const crowd of crowds) {
    const alike = byMembers.get(keyOf(crowd));
    if (alike) {
      const gain = logSum([0, crowd.score - logSum(alike.map((model) => model.score))]);
      for (const model of alike) {
        const score = rounded(model.score + gain, 6);
        Object.assign(model, { score, crowdShare: -Math.expm1(model.score - score) });
      }
    } else {
      const score = rounded(crowd.score, 6);
      models.push({ ...crowd, score, unexplained: Infinity, crowdShare: 1 });
    }
  }
  return models.sort((a, b) => b.score - a.score);
}

/** Return any model's log prior plus its log evidence if its effects are of about one size. */
export function scoreAsCrowd(experiment, terms) {
  const { centred, factors, nuisance } = experiment;
  const y = unitLength(residualsOn(centred, nuisance));
  const lines = terms.filter(isSquare).map(([factor]) => [factor]);
  const parts = factors.map((factor) => factor.columns);
  const pool = new Pool(parts, y, nuisance, inOrder(distinct([...terms, ...lines])));
  const places = terms.map((term) => pool.places.get(String(term)));
  const columns = pool.columnsOf(places);
  const [square, fits] = [pool.square(columns), columns.map((column) => pool.fits[column])];
  const weights = weightsOf(inverseCholesky(square).root, fits);
  const signs = signsOf(pool, places, columns, weights);
  const prior = logPriorOf(experiment, terms);
  return prior + logCrowdEvidence(square, fits, signs, pool.freedom).at(-1);
}

/** Return the least-squares weights, from the inverse Cholesky factor of the correlations. */
function weightsOf(root, fits) {
  const shares = root.map((row) => dot(row, fits));
  return combination(shares, root, fits.length);
}

/** Return the sign of the weight of each of these terms' columns, or 0 in a term of several. */
const signsOf = (pool, places, columns, weights) =>
  places.flatMap((place) => {
    const own = pool.columnsOf([place]);
    return own.length > 1 ? own.map(() => 0) : weights[columns.indexOf(own[0])] < 0 ? -1 : 1;
  });

/** Score each crowd of half or more of the members, provided that all can be estimated. */
function crowdsOf(pool, members) {
  const [count, columns] = [members.length, pool.columnsOf(members)];
  if (count < PRIOR.least_crowd || columns.length > 2 * SEARCH.largest) return [];
  const { kept, root } = inverseCholesky(pool.square(columns), constants("experiment").dependent);
  if (kept.length < sum(columns.map((column) => pool.lengths[column]))) return [];
  const fitsOf = (some) => some.map((column) => pool.fits[column]);
  const weights = weightsOf(root, fitsOf(columns));
  const widths = members.map((place) => pool.widths[place]);
  const ranked = largestPlaces(byTerm(weights, widths), count).map((index) => members[index]);
  const signs = signsOf(pool, ranked, columns, weights);
  const [order, half] = [pool.columnsOf(ranked), Math.ceil(count / 2)];
  const evidence = logCrowdEvidence(pool.square(order), fitsOf(order), signs, pool.freedom);
  const prior = Math.log(PRIOR.even_crowd / (count - half + 1));
  const sizes = range(count + 1).slice(Math.max(half, PRIOR.least_crowd));
  return sizes.flatMap((size) => {
    const places = ascending(ranked.slice(0, size));
    const end = pool.columnsOf(places).length;
    if (end > Math.min(pool.freedom - 2, kept.length)) return [];
    const score = prior - logChoices(count, size) + evidence[end - 1];
    return { terms: places.map((place) => pool.terms[place]), score };
  });
}

/** Return the log Bayes factor of the crowd of the first column, the first two, and so on. */
function logCrowdEvidence(square, fits, signs, freedom) {
  const logs = SIZES.map((size) => {
    const variances = signs.map((sign) => size ** 2 * (PRIOR.even_spread ** 2 + (sign === 0)));
    const pulls = signs.map((sign, i) => (size * sign) / variances[i]);
    const { root } = inverseCholesky(
      square.map((row, i) => row.with(i, row[i] + 1 / variances[i])),
    );
    let [a, b, cost] = [1, 0, 0];
    return root.map((row, i) => {
      const [f, p] = [dot(row, fits), dot(row, pulls)];
      [a, b] = [a - f * f, b + f * p];
      cost += size * signs[i] * pulls[i] - p * p;
      cost += Math.log((variances[i] * 4 ** Math.abs(signs[i])) / row[i] ** 2);
      const peak = (b + Math.sqrt(b * b + 4 * a * freedom)) / (2 * a);
      const fit = freedom * Math.log((peak * peak) / freedom) + b * peak;
      const width = Math.log((a * peak * peak + freedom) / (2 * freedom));
      return (fit - cost - width) / 2 - Math.log(size * TOTAL);
    });
  });
  return fits.map((_, i) => logSum(logs.map((own) => own[i])));
}
