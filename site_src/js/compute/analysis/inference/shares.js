// A factor's share is the part of the response's variation that its main effect accounts for.

import { rounded, sum } from "../../builtins/vectors.js";

/** List the factors by their shares, the largest first. */
export const rankedFactors = (shares) =>
  [...shares.keys()].sort((a, b) => rounded(shares[b], 9) - rounded(shares[a], 9));

/** List the fewest factors that make up most of the variation, or else most of all shares. */
export function leadingFactors(shares) {
  const total = sum(shares);
  let wanted = (rounded(total, 9) > 1 / 2 ? 1 : total) / 2;
  const ranked = rounded(total, 9) ? rankedFactors(shares) : [];
  return ranked.filter((factor) => {
    const needed = rounded(wanted, 9) >= 0;
    wanted -= shares[factor];
    return needed;
  });
}
