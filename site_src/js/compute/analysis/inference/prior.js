// The prior says how plausible a model is before the results are seen.

import { range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { logGamma } from "../model/distributions.js";
import { sum } from "../../builtins/vectors.js";

export const [MAIN, ORPHAN, WEAK, STRONG, STRONG_TRIPLE, OTHER_TRIPLE, HIGHER, SQUARE, WRONG] =
  range(9);
const PRIOR = constants("prior");
const known = new Map();

export const mainsOf = (terms) => terms.filter((term) => term.length === 1).flat();

/** Return the kind of a term. `active` tells whether a factor has a main effect. */
export function kindOf(term, active, factors) {
  if (term.length === 1) return term[0] < factors ? MAIN : WRONG;
  if (term.length === 2 && term[0] === term[1]) return SQUARE;
  if (term.length === 2) return ORPHAN + active(term[0]) + active(term[1]);
  if (term.length === 3) return term.every(active) ? STRONG_TRIPLE : OTHER_TRIPLE;
  return HIGHER;
}

/** A counter counts the terms of each kind in a model, and in the models next to it. */
export class TermCounter {
  constructor(terms, factors) {
    const mains = new Set(mainsOf(terms));
    Object.assign(this, { factors, mains, active: (factor) => mains.has(factor) });
    this.interactions = new Map();
    this.counts = range(WRONG + 1).fill(0);
    for (const term of terms) {
      this.counts[kindOf(term, this.active, factors)]++;
      for (const factor of term.length > 1 ? term : []) {
        this.interactions.set(factor, [...(this.interactions.get(factor) ?? []), term]);
      }
    }
  }

  withMore(kind) {
    return this.counts.with(kind, this.counts[kind] + 1);
  }

  /** Return the counts without the term if the model has it, and else with it. */
  toggled(term) {
    const [counts, own] = [[...this.counts], this.interactions.get(term[0]) ?? []];
    const held =
      term.length > 1 ? own.some((t) => String(t) === String(term)) : this.active(term[0]);
    const after = (factor) => this.active(factor) !== (factor === term[0]);
    counts[kindOf(term, this.active, this.factors)] += held ? -1 : 1;
    for (const other of term.length === 1 ? own : []) {
      counts[kindOf(other, this.active, this.factors)]--;
      counts[kindOf(other, after, this.factors)]++;
    }
    return counts;
  }
}

/** Return a model's log prior, up to a constant. The runs can show so many `squares`. */
export function logPrior(counts, factors, runs, squares = 0) {
  const key = `${counts},${factors},${runs},${squares}`;
  if (!known.has(key)) known.set(key, computedPrior(counts, factors, runs, squares));
  return known.get(key);
}

/** Return the log prior of the experiment's model with these terms. */
export function logPriorOf({ factors, done, squares }, terms) {
  const { counts } = new TermCounter(terms, factors.length);
  return logPrior(counts, factors.length, done.length, squares.length);
}

function computedPrior(counts, factors, runs, squares) {
  const [active, idle] = [counts[MAIN], factors - counts[MAIN]];
  const wrong = logWeight(counts[WRONG], runs, PRIOR.wrong_odds, PRIOR.further_wrong);
  if (!counts.slice(0, WRONG).some(Boolean)) return Math.log(PRIOR.nothing) + wrong;
  if (idle < 0) return -Infinity;
  let size = Math.max(active, 0.5) ** 2 * PRIOR.more_mains ** active;
  if (active) size += PRIOR.any_size / factors;
  const curved = [squares, PRIOR.square_odds, PRIOR.further_square];
  const weights = [...kinds(active, idle), curved].map((kind, i) =>
    logWeight(counts[ORPHAN + i], ...kind),
  );
  return Math.log(size) - logChoices(factors, active) + sum(weights) + wrong;
}

/** Return for each kind of interaction its room, and the odds of a first and a further one. */
function kinds(active, idle) {
  const [factors, weak] = [active + idle, PRIOR.weak_odds / Math.max(active, 2) ** 2];
  const widened = Math.max(weak, Math.min((weak * idle) / PRIOR.few_idle, PRIOR.most_weak));
  const higher = sum(range(9).map((more) => choices(factors, 4 + more)));
  return [
    [choices(idle, 2), PRIOR.orphan_odds, PRIOR.further_orphan],
    [active * idle, widened, Math.min(weak, PRIOR.further_weak)],
    [choices(active, 2), PRIOR.strong_odds, PRIOR.further_strong],
    [choices(active, 3), PRIOR.triple_odds, PRIOR.further_higher],
    [capped(choices(factors, 3) - choices(active, 3)), PRIOR.rare_odds, PRIOR.further_higher],
    [capped(higher), PRIOR.rare_odds, PRIOR.further_higher],
  ];
}

const choices = (room, count) => range(count).reduce((ways, i) => (ways * (room - i)) / (i + 1), 1);

const capped = (room) => Math.min(room, PRIOR.most_room);

function logWeight(count, room, first, further) {
  const total = -Math.log(1 + (first * (1 - further ** room)) / (1 - further));
  if (!count) return total;
  return total + Math.log(first) + (count - 1) * Math.log(further) - logChoices(room, count);
}

export const logChoices = (room, count) =>
  count <= room ? logGamma(room + 1) - logGamma(count + 1) - logGamma(room - count + 1) : Infinity;
