// The evidence of a model says how well it fits: it is its Bayes factor against no effect at all.

import { range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { logSum, sum } from "../../builtins/vectors.js";

const PRIOR = constants("prior");
const G = range(PRIOR.scales).map((power) => PRIOR.least_scale * PRIOR.scale_step ** power);
const G_WEIGHTS = G.map((g) => Math.log(g ** -0.5 / sum(G.map((other) => other ** -0.5))));
const SPANS = G.map((g) => Math.sqrt((Math.PI * g) / 2) / PRIOR.modest);
const UNLIKE_MEANS = SPANS.map((span) => Math.asinh(span) / span);
const [FAINT, MODEST, SMALL] = [PRIOR.faint ** 3, PRIOR.modest ** 2, PRIOR.small_share];
/** Under the normal prior, a column that explains nothing costs at least this log evidence. */
export const LEAST_COLUMN_COST = Math.log1p(G[0]) / 2;
const BATCH = 16; // factors whose product stays within the range of a number

/** Return the normal prior's log Bayes factor. */
const logFit = (g, columns, unexplained, freedom) =>
  ((freedom - columns) * Math.log1p(g) - freedom * Math.log1p(g * unexplained)) / 2;

/** Return a model's log Bayes factor under the normal prior alone. */
export function logNormalEvidence(columns, unexplained, freedom) {
  return logSum(G.map((g, index) => logFit(g, columns, unexplained, freedom) + G_WEIGHTS[index]));
}

/** Return the share that a model counts as leaving, if rounding alone would leave `floor`. */
export function aboveRounding(unexplained, floor) {
  const least = Math.max(floor, PRIOR.least_unexplained);
  return Math.max(unexplained, least * Math.exp(Math.min(unexplained / least, 1) - 1));
}

/** Return a model's log Bayes factor. `losses` holds each column's share of its term's loss. */
export function logEvidence(losses, unexplained, freedom, { settled = false } = {}) {
  const [share, logs] = [Math.max(unexplained, PRIOR.least_unexplained), []];
  for (let index = settled ? PRIOR.settled_scale : 0; index < G.length; index++) {
    const [g, atZero] = [G[index], index ? PRIOR.at_zero : 1];
    const perLoss = (freedom * g) / (1 + g * share);
    const both = [Math.log(1 - PRIOR.unlike_share), Math.log(PRIOR.unlike_share)];
    for (let start = 0; start < losses.length; start += BATCH) {
      let [like, unlike] = [1, 1];
      for (let i = start; i < Math.min(start + BATCH, losses.length); i++) {
        const square = losses[i] * perLoss;
        const faint = 1 - (1 - atZero) / (1 + (square * square * square) / FAINT);
        like *= (SMALL + ((1 - SMALL) * (1 + square)) / (1 + g)) * faint;
        unlike *= faint / (Math.sqrt(1 + square / MODEST) * UNLIKE_MEANS[index]);
      }
      both[0] += Math.log(like);
      both[1] += Math.log(unlike);
    }
    const fit = logFit(g, losses.length, share, freedom);
    logs.push(fit + (settled ? both[0] : logSum(both)) + G_WEIGHTS[index]);
  }
  return logSum(logs);
}
