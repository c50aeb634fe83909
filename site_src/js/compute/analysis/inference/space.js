// The space of an experiment's models is what a search runs through, for any response.

import { pairsOf, range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { screenedPairs } from "./candidates.js";
import { withCrowds } from "./crowds.js";
import { Search } from "./model-search.js";
import { Pool } from "./pool.js";
import { mainsOf } from "./prior.js";
import { orthonormal, residualsOn } from "../model/least-squares.js";
import { distinct, inOrder, termColumns } from "../model/terms.js";
import { ascending, norm, sum, unitLength } from "../../builtins/vectors.js";

/** A space holds the models made of main effects, two-factor interactions and further terms. */
export class Space {
  constructor({ factors, nuisance, further = [], planned, mimickedBy, starts = [], settled = [] }) {
    Object.assign(this, { factors, nuisance, further, planned, mimickedBy, starts, settled });
  }

  /**
   * Return the most probable models of this response, the best first. Column i of the `suspects`
   * may have disturbed the results: it is the term [factors + i]. `rounding` is the least deviation
   * that the noise can have.
   */
  search(response, effort, { suspects = [], report = () => {}, rounding = 0 } = {}) {
    const [left, factors] = [residualsOn(response, this.nuisance), this.factors.length];
    const [y, marks] = [unitLength(left), suspects.map((column) => [column])];
    const floor = (y.length - this.nuisance.length) * (rounding / norm(left)) ** 2;
    const singles = range(factors + marks.length).map((factor) => [factor]);
    const columns = sum(this.factors.map((part) => part.length));
    const whole = (columns * (columns + 1)) / 2 <= effort.whole_pool;
    const rounds = whole ? 1 : effort.rounds;
    let [starts, found, pool] = [this.starts, [], null];
    for (const done of range(rounds)) {
      const pairs = whole ? pairsOf(range(factors)) : this.#screened(y, starts, effort);
      const further = distinct([...pairs, ...this.further, ...starts.flat()]);
      const terms = [...singles, ...inOrder(further.filter((term) => term.length > 1))];
      const poolOf = (parts) => new Pool([...parts, ...marks], y, this.nuisance, terms);
      pool = poolOf(this.factors);
      const plan = this.planned.length ? poolOf(this.planned) : null;
      const told = (share) => report((done + share) / rounds);
      found = new Search(pool, plan, factors, this.settled, effort, told, floor).run(starts);
      starts = found.slice(0, effort.width).map((model) => model.terms);
    }
    if (!this.settled.length) found = withCrowds(found, pool, factors);
    const shift = pool.freedom * Math.log(norm(left));
    return found.map((model) => ({ ...model, score: model.score - shift }));
  }

  /** Return the nuisance and the terms' columns side by side. */
  stacked(terms) {
    return [...this.nuisance, ...terms.flatMap((term) => termColumns(this.factors, term))];
  }

  /** Return the space of the models that hold all these terms. */
  settling(terms) {
    const nuisance = orthonormal(this.stacked(terms));
    return new Space({ ...this, nuisance, starts: [], settled: terms });
  }

  /** Choose pairs by what the best model leaves, and add those that main effects absorb. */
  #screened(y, starts, effort) {
    const best = [...this.settled, ...(starts[0] ?? [])];
    const active = ascending(mainsOf(best)).slice(0, constants("search").largest);
    const mains = ascending(new Set(mainsOf(starts.flat())));
    const mimicked = this.mimickedBy(mains.slice(0, effort.suspects), effort.suspects);
    const screened = screenedPairs(this.factors, y, this.nuisance, active, effort);
    return [...screened, ...mimicked.slice(0, effort.screened)];
  }
}

/** Return for each of these runs the column that is 1 there and 0 elsewhere. */
export const marksOf = (length, runs) => runs.map((run) => new Float64Array(length).with(run, 1));
