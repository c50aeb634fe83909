// A design is found here in which the interactions that the user names can be estimated.

import { bestColumns } from "./arrangement.js";
import { compare, countBits, leastBy, packColumns, range, transposed } from "../maths/bits.js";
import { CodedDesign, combinationCount } from "./coded-design.js";
import { countOf, distinct, largest, sum } from "../builtins/collections.js";
import { constants, say } from "../common.js";
import { costsOf, priceOf } from "./costs.js";
import { exchanged } from "./exchanges.js";
import { hostsOf, mostLines } from "./hosts.js";
import { fullFactorialOf, isMixed, settingsOf } from "./mixed.js";
import { placementsIn } from "./placement.js";

const [MIXED, PLACING] = [constants("mixed"), constants("placing")];

/**
 * Finds the fewest runs in which the main effects, the named `interactions` and so many blocks are
 * all orthogonal, and in those the least other aliasing.
 */
export function smallestEstimable(factors, interactions, parts) {
  const listed = factors.map((factor) => factor.slice(1));
  const settings = listed.map(settingsOf);
  const crossed = isMixed(factors) ? combinationCount(listed) : Infinity;
  // The blocks are searched for as one more factor, so that columns are left for them.
  const forBlocks = parts === 1 ? [] : [parts % 4 ? 2 : 4];
  const levels = [...settings.map((own) => distinct(own).length), ...forBlocks];
  const sizes = Object.keys(PLACING.starts).map(Number);
  for (const runs of sizes) {
    if (crossed < runs && parts === 1) {
      return new CodedDesign({ ...fullFactorialOf(factors), interactions });
    }
    if (runs < columnsTaken(settings, interactions) + parts) continue;
    if (parts > 1 && runs % (2 * parts)) continue;
    if (countOf(levels, (count) => count > 2) > mostLines(runs)) continue;
    const found = placementsIn(
      hosts(runs, levels),
      levels,
      interactions,
      PLACING.starts[runs],
      true,
    );
    for (const { title, codes: rows } of different(found)) {
      const codes = transposed(rows.slice(0, factors.length));
      const design = new CodedDesign({ title, settings, codes, interactions });
      if (design.divide(parts, true)) return design;
    }
  }
  const runs = sizes.at(-1);
  throw new Error(
    say(parts === 1 ? "estimate.not_found" : "estimate.not_found_in_blocks", { runs }),
  );
}

/** Counts the two-level columns that the factors and the named interactions take. */
export function columnsTaken(settings, named) {
  const sizes = settings.map((own) => own.length - 1);
  return sum(sizes) + sum(named.map(([one, two]) => sizes[one] * sizes[two]));
}

/** Gives the hosts to search. In a power of two, other arrays seldom have room for a product. */
function* hosts(runs, levels) {
  let number = 0;
  for (const host of hostsOf(runs)) {
    if (countBits(runs) === 1 && runs > 16 && host.title === say("mixed.array_title")) return;
    // The second differs from the first only in its lines.
    if (number++ !== 1 || countBits(runs) > 1 || largest(levels) > 2) yield host;
  }
}

/** Keeps the first few placements that differ in their host or their harm. */
function different(found) {
  const keys = found.map(({ host, clashes, harm }) => String([host, clashes, harm]));
  return found.filter((_, i) => keys.indexOf(keys[i]) === i).slice(0, MIXED.most_tried_for_blocks);
}

/** Puts two-level factors on a design's columns so that the named `interactions` cost least. */
export function estimableWithin(title, matrix, factors, interactions, parts) {
  const [runs, columns] = [matrix.length, transposed(matrix)];
  const count = Math.max(PLACING.least_columns, factors.length + interactions.length);
  const narrow = columns.length <= count;
  const usable = narrow
    ? range(columns.length)
    : bestColumns(packColumns(matrix), runs, count).chosen;
  const [, ...starts] = PLACING.named_starts.find(([most]) => runs * usable.length <= most);
  const host = { title, columns: usable.map((column) => columns[column]), lines: [] };
  const settings = factors.map((factor) => factor.slice(1));
  const found = placementsIn(
    [host],
    settings.map(() => 2),
    interactions,
    starts,
  );
  function designOf(taken) {
    const numbers = taken.map((column) => usable[column] + 1);
    const plain = CodedDesign.fromSigns(title, settings, matrix, numbers);
    return new CodedDesign({ ...plain, interactions });
  }
  function price(taken, count = 1) {
    const design = designOf(taken);
    const blocks = count > 1 ? design.divide(count) : matrix.map(() => 0);
    return blocks ? priceOf(costsOf(design, blocks)) : [Number.MAX_VALUE, 0];
  }
  function cheapestFirst(choices) {
    const prices = new Map(choices.map((taken) => [taken, price(taken)]));
    return choices.sort((a, b) => compare(prices.get(a), prices.get(b)));
  }
  // Equal clashes can have very different costs. Blocks are slow to find, and so come second.
  const ranked = cheapestFirst(found.map((placement) => placement.columns.flat()));
  const every = cheapestFirst([...ranked, exchanged(host.columns, interactions, ranked)]);
  if (parts === 1) return designOf(every[0]);
  const tried = every.slice(0, MIXED.most_tried_for_blocks);
  return designOf(leastBy(tried, (taken) => price(taken, parts)));
}
