// The search looks for the most probable models.

import { compare, range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { aboveRounding, LEAST_COLUMN_COST, logEvidence } from "./evidence.js";
import { Neighbours } from "./neighbours.js";
import { largestPlaces } from "../model/ties.js";
import {
  kindOf,
  logPrior,
  MAIN,
  ORPHAN,
  SQUARE,
  STRONG,
  TermCounter,
  WEAK,
  WRONG,
} from "./prior.js";
import { isSquare } from "../model/terms.js";
import { ascending, rounded } from "../../builtins/vectors.js";

const SEARCH = constants("search");

const ahead = (a, b) => b.score - a.score || compare([...a.state, -1], [...b.state, -1]);

/**
 * A search scores the models of a pool, whose first terms are the main effects. If runs were off
 * target, a model must be estimable in the `plan` too. The `settled` terms are in the nuisance.
 * Rounding alone would leave the share `floor` of the variation unexplained.
 */
export class Search {
  constructor(pool, plan, factors, settled, effort, report, floor = 0) {
    Object.assign(this, { pool, plan, factors, settled, effort, report, floor });
    [this.freedom, this.work] = [pool.freedom, 0];
    [this.models, this.beams, this.expanded] = [new Map(), new Map(), new Set()];
    this.squares = pool.terms.filter(isSquare).length;
    this.largest = Math.min(Math.max(this.freedom - 2, 1), SEARCH.largest);
  }

  /** Search from these models and the empty one, and return the models met, the best first. */
  run(starts) {
    const { effort } = this;
    this.expand([], SEARCH.added);
    for (const terms of starts) this.expand(this.stateOf(terms), SEARCH.added);
    const most = Math.min(Math.max(2 * effort.always, this.freedom >> 1), effort.first_pass);
    this.sweep(range(Math.min(most, this.largest)).slice(1), 1);
    while (this.sweep(this.sizes(), effort.width));
    const summed = new Set();
    for (let pass = 0; pass < 2; pass++) {
      for (const model of this.best(effort.summed).filter((model) => !summed.has(model))) {
        summed.add(model);
        this.expand(model.state, SEARCH.added_last);
        this.exchangeAliases(model);
      }
    }
    const ranked = this.best(Math.floor(SEARCH.most_kept / (this.settled.length + 1)));
    const termsOf = (state) => state.map((place) => this.pool.terms[place]);
    return ranked.map(({ state, score, unexplained }) => ({
      terms: termsOf(state),
      score,
      unexplained,
    }));
  }

  /** Return the model of those terms that can be estimated beside the ones before them. */
  stateOf(terms) {
    const places = terms.map((term) => this.pool.places.get(String(term)));
    const kept = this.pool.estimable(places, this.largest);
    return ascending(this.plan?.estimable(kept, this.largest) ?? kept);
  }

  /** Score the model, each with one term less, and the most promising with one term more. */
  expand(state, added) {
    const model = new Neighbours(this.pool, state);
    const counter = new TermCounter(this.termsOf(state), this.factors);
    this.expanded.add(String(state));
    this.work += model.columns.length ** 2;
    const moves = [
      [null, state],
      ...state.map((place, index) => [place, state.toSpliced(index, 1)]),
      ...this.promising(model, counter, added).map((p) => [p, ascending([...state, p])]),
    ];
    const settled = this.settled.length > 0;
    for (const [place, found] of moves) {
      if (this.models.has(String(found))) continue;
      const counts = place === null ? counter.counts : counter.toggled(this.pool.terms[place]);
      const [losses, fitted] = model.toggled(place);
      const left = aboveRounding(fitted, this.floor);
      this.score(found, counts, logEvidence(losses, left, this.freedom, { settled }), left);
    }
  }

  /** Choose terms to add by a rough score: the best, and the best that need no other. */
  promising(model, counter, count) {
    const [size, { widths }] = [model.columns.length, this.pool];
    if (size >= this.largest) return [];
    const { priors: promise, plain } = this.priors(counter);
    const [gains, slope] = [model.gains(), (size - this.freedom) / 2];
    const planned = this.plan ? new Neighbours(this.plan, model.state).gains() : gains;
    for (let place = 0; place < promise.length; place++) {
      const after = Math.max(model.unexplained - gains[place], 1e-9);
      promise[place] += slope * Math.log(after) - LEAST_COLUMN_COST * (widths[place] - 1);
      const lost = Number.isNaN(after + planned[place]) || widths[place] > this.largest - size;
      if (lost) promise[place] = -Infinity;
    }
    const ofPlain = plain.map((place) => promise[place]);
    const best = [
      ...largestPlaces(promise, count),
      ...largestPlaces(ofPlain, count).map((index) => plain[index]),
    ];
    return ascending(new Set(best)).filter((place) => promise[place] > -Infinity);
  }

  /** List the sizes of model that a sweep visits: upwards, and then down again. */
  sizes() {
    const best = this.best(1)[0].state.length;
    const most = Math.min(this.largest, Math.max(best + this.effort.beyond, this.effort.always));
    const up = range(most + 1).filter((n) => n && !(SEARCH.small < n && n < best - SEARCH.below));
    return [...up, ...up.toReversed().slice(1)];
  }

  spent() {
    return Math.max(this.expanded.size / this.effort.expansions, this.work / this.effort.work);
  }

  best(count, models = this.models) {
    return [...models.values()].sort(ahead).slice(0, count);
  }

  sweep(sizes, width) {
    const before = this.expanded.size;
    for (const beam of sizes.flatMap((size) => [`${size},true`, `${size},false`])) {
      for (const { state } of this.best(width, this.beams.get(beam) ?? [])) {
        if (!this.expanded.has(String(state)) && this.spent() < 1) {
          this.expand(state, SEARCH.added);
        }
      }
      this.report(Math.min(this.spent(), 1));
    }
    return this.expanded.size > before;
  }

  /** Return the log prior with each term added, and the terms that need no other. */
  priors(counter) {
    const byKind = range(WRONG + 1).map((kind) => this.logPrior(counter.withMore(kind)));
    const [priors, plain] = [new Float64Array(this.pool.terms.length), []];
    const flags = new Uint8Array(this.factors + SEARCH.suspect_runs);
    for (const factor of counter.mains) flags[factor] = 1;
    const active = (factor) => flags[factor];
    this.pool.terms.forEach((term, place) => {
      const kind = kindOf(term, active, this.factors);
      priors[place] = byKind[kind];
      if (kind === MAIN || kind === STRONG || kind === SQUARE || kind === WRONG) plain.push(place);
    });
    for (const factor of counter.interactions.keys()) {
      if (!active(factor)) priors[factor] = this.logPrior(counter.toggled([factor]));
    }
    return { priors, plain };
  }

  termsOf(state) {
    return [...this.settled, ...state.map((place) => this.pool.terms[place])];
  }

  logPrior(counts) {
    return logPrior(counts, this.factors, this.pool.runs, this.squares);
  }

  /** Score the models that have an alias in place of one term, and so fit just as well. */
  exchangeAliases({ state, evidence, unexplained }) {
    state.forEach((place, index) => {
      let counter;
      this.pool.aliases(place).forEach((other) => {
        const found = ascending(state.with(index, other));
        if (this.models.has(String(found))) return;
        counter ??= new TermCounter(this.termsOf(state.toSpliced(index, 1)), this.factors);
        this.score(found, counter.toggled(this.pool.terms[other]), evidence, unexplained);
      });
    });
  }

  score(state, counts, evidence, unexplained) {
    const model = {
      state,
      evidence,
      unexplained,
      score: rounded(this.logPrior(counts) + evidence, 6),
    };
    this.models.set(String(state), model);
    const [key, fit] = [
      `${state.length},${!counts[ORPHAN] && !counts[WEAK]}`,
      rounded(evidence, 5),
    ];
    if (!this.beams.has(key)) this.beams.set(key, new Map());
    const held = this.beams.get(key).get(fit);
    if (!held || ahead(model, held) < 0) this.beams.get(key).set(fit, model);
  }
}
