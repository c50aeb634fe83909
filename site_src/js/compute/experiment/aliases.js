// Main effects and two-factor interactions may be aliased with each other, or with the blocks. The
// functions that work by contrasts take any number of levels. For two levels, those that work by
// signs compute the same much faster.
//
// A term is a main effect or an interaction, given by its factors in ascending order. An alias is a
// `term` that is not orthogonal to a given one, and its `strength`. The strength's square is the
// share of the smaller effect that lies within the other. It has a sign only for two levels.

import { innerProducts } from "../maths/aliases.js";
import { pairsOf, range, transposed } from "../maths/bits.js";
import { confounding } from "./blocking.js";
import { distinct, sameList, sum } from "../builtins/collections.js";
import { dot } from "../builtins/vectors.js";
import { blockEffect, contrastRows, interaction, overlap, pairOverlaps } from "./contrasts.js";
import { generalizedResolution } from "../maths/resolution.js";

/** Lists the main effects and interactions that are aliased with a term, the strongest first. */
export const aliasesOf = (design, term) =>
  (design.twoLevel ? aliasesBySigns : aliasesByContrasts)(design, term);

/** Lists the interactions that have no alias. aliases.py derives the check that most pairs fail. */
export function unaliasedInteractions(design) {
  const runs = design.codes.length;
  const contrasts = transposed(design.codes).map((codes, factor) =>
    contrastRows(codes, distinct(design.settings[factor]).length),
  );
  const excess = Float64Array.from(range(runs), (run) => {
    const shares = contrasts.map((rows, factor) =>
      sum(rows.map((row, i) => design.mains[factor][i].weight * row[0] * row[run])),
    );
    return sum(shares) + (sum(shares) ** 2 - dot(shares, shares)) / 2 - (run ? 0 : runs);
  });
  const firsts = contrasts.map(([row]) => Float64Array.from(row));
  const weighted = firsts.map((row) => row.map((entry, run) => entry * excess[run]));
  return pairsOf(range(firsts.length)).filter(
    ([one, two]) => !dot(weighted[one], firsts[two]) && !aliasesOf(design, [one, two]).length,
  );
}

/** Lists the pairs of factors whose interaction the blocks confound: fully, and in part. */
export const confoundedWithBlocks = (design, blocks) =>
  (design.twoLevel ? confoundedBySigns : confoundedByContrasts)(design, blocks);

/**
 * Gives the generalized resolution, or with more than two levels a lower bound of 3 or 4. `listed`
 * is the catalog's design whose columns were taken, if there is one.
 */
export function resolutionOf(design, listed) {
  if (design.twoLevel) return generalizedResolution(design.signs, listed?.resolution);
  if (design.fullFactorial) return { value: null, exact: true };
  const aliased = design.settings.some((_, factor) => aliasesOf(design, [factor]).length);
  return { value: aliased ? 3 : 4, exact: false };
}

/** Finds a term's aliases from the overlaps of contrasts, for any numbers of levels. */
export function aliasesByContrasts({ crossed, codes, mains }, term) {
  if (crossed) return [];
  const own = term.map((factor) => mains[factor]).reduce(interaction);
  const shared = [...mains.map((main) => overlap(own, main)), ...pairOverlaps(own, mains)];
  const terms = [...mains.map((_, factor) => [factor]), ...pairsOf(range(mains.length))];
  const found = terms.flatMap((other, index) => {
    if (!shared[index] || sameList(other, term)) return [];
    const smaller = Math.min(own.length, freedom(mains, other));
    return { term: other, strength: Math.sqrt(shared[index] / smaller) / codes.length };
  });
  return found.sort((a, b) => b.strength - a.strength);
}

/** Finds a term's aliases from the inner products of two-level columns. */
export function aliasesBySigns({ packed, codes: { length: runs } }, term) {
  const found = innerProducts({ columns: packed, runs }, term);
  return found.map(({ term: other, value }) => ({ term: other, strength: value / runs }));
}

/** Finds what the blocks of an orthogonal design confound, for any numbers of levels. */
export function confoundedByContrasts({ mains }, blocks) {
  const shared = blocks.some(Boolean) ? pairOverlaps(blockEffect(blocks), mains) : [];
  const pairs = pairsOf(range(mains.length));
  const shares = pairs.map(
    (pair, index) => shared[index] / (freedom(mains, pair) * blocks.length ** 2),
  );
  return [
    pairs.filter((_, i) => shares[i] === 1),
    pairs.filter((_, i) => shares[i] > 0 && shares[i] < 1),
  ];
}

/** Finds what the blocks confound, from the two-level columns' products within each block. */
export function confoundedBySigns({ signs }, blocks) {
  const found = confounding(signs, blocks);
  return [true, false].map((fully) => found.filter((f) => f.fully === fully).map((f) => f.term));
}

const freedom = (mains, term) => term.reduce((count, factor) => count * mains[factor].length, 1);
