// The design of a run sheet is chosen here, and the factors are placed on its columns.

import { arranged } from "./arrangement.js";
import { gcd } from "../maths/bits.js";
import { CodedDesign } from "./coded-design.js";
import { between, largest } from "../builtins/collections.js";
import { constants, say } from "../common.js";
import { costsOf } from "./costs.js";
import { columnsTaken, estimableWithin, smallestEstimable } from "./estimable.js";
import { isMixed, mixedWithin, smallestMixed } from "./mixed.js";
import { columnsFor } from "./sources.js";

const PLACING = constants("placing");

/** Does the search that may take seconds, which the page leaves to a worker. */
export function searchedDesign({ title, matrix, factors, named, parts }) {
  if (matrix) return estimableWithin(title, matrix, factors, named, parts);
  return named.length ? smallestEstimable(factors, named, parts) : smallestMixed(factors, parts);
}

/** Puts the factors on the source's columns, or without one on those of a searched design. */
export async function placedDesign(source, factors, named, typed, site) {
  const count = (text) => (/^\d{1,9}$/.test(text) && Number(text)) || 1; // planRuns refuses the rest
  const [blocks, mixed, { title, matrix }] = [count(typed.blocks), isMixed(factors), source ?? {}];
  const parts = typed.fold ? 1 : blocks / gcd(blocks, count(typed.replicates));
  if (mixed) requireNoTwoLevelOptions(factors, typed, source && named.length);
  const levels = factors.map((factor) => factor.slice(1));
  let design;
  if (!source || named.length)
    design = await site.searchedDesign({
      title,
      matrix,
      listed: !!source?.sha256,
      factors,
      named,
      parts,
    });
  else if (mixed) design = mixedWithin(title, matrix, factors);
  else design = CodedDesign.fromSigns(title, levels, matrix, columnsFor(source, factors));
  if (!typed.arrange) return design;
  // Beside a pair of columns, only those of an orthogonal design are sure to be free.
  const spare = source && !named.length && !(mixed && source.table);
  return arranged(design, BigInt(typed.seed), spare ? matrix : null);
}

/** Refuses what a list with more than two levels cannot have. */
function requireNoTwoLevelOptions(factors, { centres, fold, asIs }, namedDesign) {
  const [name] = factors.find((factor) => factor.length > 3);
  if (Number(centres)) throw new Error(say("mixed.no_centre_runs", { name }));
  if (fold) throw new Error(say("mixed.no_foldover", { name }));
  if (namedDesign) throw new Error(say("estimate.named_design_of_two_levels", { name }));
  if (asIs) throw new Error(say("sheet.as_is_of_two_levels", { name }));
}

/**
 * Names a design of the catalog with fewer runs that can estimate the interactions at a cost. It
 * must take the same blocks. A foldover would double its runs too, and only lower its costs.
 */
export async function smallerArrayLines({ design, factors, options, parts: own }, site) {
  const { settings, interactions: named } = design;
  const [parts, times] = [largest(own) + 1, options.fold ? 2 : 1];
  if (!design.twoLevel || (options.fold && parts > 1)) return [];
  const sizes = between(columnsTaken(settings, named) + parts, design.codes.length / times).filter(
    (runs) => runs % 4 === 0 && runs % (2 * parts) === 0,
  );
  for (const runs of sizes.slice(0, PLACING.smaller_sizes)) {
    const [{ label } = {}] = await site.currentDesigns(runs, factors.length);
    if (!label) continue;
    const matrix = await site.matrixOf(label);
    const request = { title: label, matrix, listed: true, factors, named, parts };
    const placed = await site.searchedDesign(request);
    const blocks = placed.divide(parts);
    if (!blocks) continue;
    const { mains, interactions } = costsOf(placed, blocks);
    const cost = largest([...mains, ...interactions]);
    if (cost <= PLACING.dearest_named) {
      return [say("estimate.smaller_array", { label, runs: times * runs, cost: cost.toFixed(2) })];
    }
  }
  return [];
}
