// Aliases are terms whose columns span the same space, so that the runs cannot tell them apart.

import { compare, range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { orthonormal, irrationalWeight } from "./least-squares.js";
import { distinct, termColumns } from "./terms.js";
import { ascending, centred, combinations, dot, norm } from "../../builtins/vectors.js";

const MOST_ACTIVE = constants("findings").most_names;

/** This is an index of the main effects, squares and two-factor interactions by their keys. */
export class Aliases {
  #factors;
  #centre;
  #probe;
  #keys = new Map();
  /** These are the keys of the two-level factors. */
  #bits = new Map();
  /** These are the two-level factors of each key. */
  #having = new Map();
  /** These are the terms of each key that hold a factor of more levels. */
  #others = new Map();

  /** Only the plan's `runs` count. */
  constructor(plan, runs, squares) {
    [this.#factors, this.#centre] = [plan.at(runs), runs.map((run) => plan.centre[run])];
    this.#probe = range(runs.length).map((run) => Math.sin(1e3 * irrationalWeight(run)));
    const places = range(plan.factors.length);
    for (const factor of places.filter((place) => plan.twoLevel[place])) {
      this.#bits.set(factor, bitsOf(this.#corners(this.#factors[factor][0])));
      append(this.#having, this.#bits.get(factor), factor);
    }
    const several = places.filter((place) => !plan.twoLevel[place]);
    const further = several.flatMap((one) => places.map((two) => ascending(new Set([one, two]))));
    for (const term of distinct([...further, ...squares]))
      append(this.#others, this.key(term), term);
  }

  /** Return the number that the term shares with its aliases. */
  key(term) {
    if (term.every((factor) => this.#bits.has(factor))) {
      return term.reduce((key, factor) => key ^ this.#bits.get(factor), 0n);
    }
    if (!this.#keys.has(String(term))) {
      this.#keys.set(String(term), this.#keyOfColumns(termColumns(this.#factors, term)));
    }
    return this.#keys.get(String(term));
  }

  /** List the term's aliases, the shortest first, and of those the ones with active factors. */
  of(term, active) {
    const key = this.key(term);
    const found = this.#indexed(key);
    for (const third of term.length > 2 ? ascending(active).slice(0, MOST_ACTIVE) : []) {
      const pairs = this.#bits.has(third) ? this.#pairs(key ^ this.#bits.get(third)) : [];
      const apart = pairs.filter((pair) => !pair.includes(third));
      found.push(...apart.map((pair) => ascending([...pair, third])));
    }
    const idle = (other) => other.filter((factor) => !active.has(factor)).length;
    return distinct(found)
      .filter((other) => String(other) !== String(term))
      .sort((a, b) => a.length - b.length || idle(a) - idle(b) || compare(a, b));
  }

  /** List the triples of two-level factors whose only alias, if any, is a pair of others. */
  visibleTriples(factors) {
    const twoLevel = ascending(factors.filter((factor) => this.#bits.has(factor)));
    return [...combinations(twoLevel, 3)].filter((triple) => {
      const key = this.key(triple);
      const aliases = this.#indexed(key);
      const isApart = (alias) => alias.length === 2 && !alias.some((f) => triple.includes(f));
      return key && aliases.length < 2 && aliases.every(isApart);
    });
  }

  /**
   * List the pairs whose column is half the sum of four of these factors' columns, with signs. Only
   * the `most` sets of four that stand closest in the list are tried.
   */
  mimickedBy(factors, most) {
    const keys = factors.filter((f) => this.#bits.has(f)).map((f) => this.#bits.get(f));
    const [places, fours] = [new Map(keys.map((key, place) => [key, place])), []];
    for (const [a, b, c] of combinations(range(keys.length), 3)) {
      const last = places.get(keys[a] ^ keys[b] ^ keys[c]);
      if (last > c) fours.push([last - a, a, b, c]);
    }
    const closest = fours.sort(compare).slice(0, most);
    const sums = closest.flatMap(([, a, b, c]) => majorities(keys[a], keys[b], keys[c]));
    return [...new Set(sums)].flatMap((key) => this.#pairs(key));
  }

  #indexed(key) {
    const mains = (this.#having.get(key) ?? []).map((factor) => [factor]);
    return [...mains, ...this.#pairs(key), ...(this.#others.get(key) ?? [])];
  }

  #pairs(key) {
    return [...this.#bits].flatMap(([one, part]) =>
      (this.#having.get(key ^ part) ?? []).flatMap((two) => (one < two ? [[one, two]] : [])),
    );
  }

  #corners(column) {
    return column.filter((_, run) => !this.#centre[run]);
  }

  #keyOfColumns(columns) {
    const corners = this.#corners(columns[0]);
    const centre = columns[0].filter((_, run) => this.#centre[run]);
    if (columns.length === 1 && new Set(corners).size < 3 && new Set(centre).size < 2) {
      return bitsOf(corners);
    }
    const projection = orthonormal(columns.map(centred)).map((unit) => dot(unit, this.#probe));
    return -BigInt(Math.round(1e8 * norm(projection)));
  }
}

/** Return the keys of the majority of three columns, as they are and with each one negated. */
function majorities(a, b, c) {
  const of = (x, y, z) => (x & y) | (x & z) | (y & z);
  return [of(a, b, c), of(~a, b, c), of(a, ~b, c), of(a, b, ~c)];
}

/** Return the number that has a bit for each run, set where the run differs from the first. */
const bitsOf = (column) =>
  BigInt(column.reduce((bits, entry) => bits + (entry === column[0] ? "0" : "1"), "0b0"));

function append(lists, key, item) {
  if (!lists.has(key)) lists.set(key, []);
  lists.get(key).push(item);
}
