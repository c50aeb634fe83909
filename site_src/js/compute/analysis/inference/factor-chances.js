// These functions give the probability that each factor is active, alone or in an interaction.

import { constants } from "../../common.js";
import { logNormalEvidence } from "./evidence.js";
import { residualsOn } from "../model/least-squares.js";
import { factorsOf } from "../model/terms.js";
import { dot, logSum, rounded, sum } from "../../builtins/vectors.js";

const PRIOR = constants("prior");

/** Return each factor's probability of being active. */
export function factorChances(experiment, evidence, verdicts) {
  const seen = experiment.factors.map(() => 0);
  for (const { terms, probability } of evidence.models) {
    for (const factor of factorsOf(terms)) seen[factor] = Math.min(seen[factor] + probability, 1);
  }
  for (const { term } of verdicts.listed) {
    for (const f of term) seen[f] = Math.max(seen[f], verdicts.chances.get(String(term)) ?? 0);
  }
  const [usual, weight] = [PRIOR.usual_rate, PRIOR.usual_weight];
  const rate = Math.min((sum(seen) + usual * weight) / (seen.length + weight), usual);
  const small = (rate * PRIOR.too_small) / (rate * PRIOR.too_small + 1 - rate);
  let unseen = verdicts.clear.length ? small : Math.max(small, allActive(experiment, evidence));
  const share = unlistedShare(evidence, verdicts);
  if (share > 1 / 2) unseen = Math.max(unseen, share * PRIOR.most_lifted);
  return seen.map((own) => Math.max(own, Math.min(own + (1 - own) * unseen, PRIOR.most_lifted)));
}

/** Return the share of the variation that the main effects of unlisted factors account for. */
export function unlistedShare(
  { classical, best: { residuals } },
  { listed, model: { experiment } },
) {
  const [named, y] = [new Set(listed.flatMap(({ term }) => term)), experiment.centred];
  const share = sum(classical.shares.filter((_, factor) => !named.has(factor)));
  return rounded(Math.min(share, dot(residuals, residuals) / dot(y, y)), 9);
}

/** Return the probability that all factors are active, against the search's models. */
function allActive(experiment, { classical, logTotal }) {
  const y = residualsOn(experiment.centred, experiment.nuisance);
  const [freedom, squares] = [y.length - experiment.nuisance.length, dot(y, y)];
  const [left, spare] = classical.leftByMains;
  let score = Math.log(PRIOR.hidden_crowd) - (freedom / 2) * Math.log(squares);
  score += logNormalEvidence(freedom - spare, left / squares, freedom);
  return Math.exp(score - logSum([score, logTotal]));
}
