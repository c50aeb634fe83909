// The plan of an experiment is its design as it was meant to be run.

import { constants } from "../../common.js";
import { mean, smallest } from "../../builtins/vectors.js";
import { Quantity } from "./factors.js";

/** A plan holds each factor's contrast columns over all runs, with or without a result. */
export class Plan {
  constructor(factors, centre, curved) {
    Object.assign(this, { centre, factors: [], twoLevel: [], offTarget: false });
    factors.forEach((factor, place) => {
      let [columns, twoLevel] = [factor.columns, factor.columns.length === 1];
      if (factor instanceof Quantity) {
        const signs = factor.settings.map((x, run) => (centre[run] ? 0 : Math.sign(x)));
        twoLevel = !curved.includes(place) && hasTwoSides(signs.filter((_, run) => !centre[run]));
        columns = [twoLevel ? signs : aimedAt(factor)];
        this.offTarget ||= columns[0].some((x, run) => Math.abs(x - factor.settings[run]) > 1e-9);
      }
      this.factors.push(columns);
      this.twoLevel.push(twoLevel);
    });
  }

  /** Return each factor's columns in these runs, which are in ascending order. */
  at(runs) {
    if (runs.length === this.centre.length) return this.factors;
    return this.factors.map((columns) => columns.map((x) => Float64Array.from(runs, (r) => x[r])));
  }
}

/** Return the factor's column with each setting that is near a planned one moved there. */
function aimedAt(factor) {
  const { planned, settings } = factor;
  const gaps = planned.slice(1).map((level, place) => level - planned[place]);
  const reach = constants("several").setting_spread * smallest(gaps);
  return settings.map((x) => {
    const level = factor.nearestPlanned(x);
    return Math.abs(x - level) <= reach ? level : x;
  });
}

/** Tell whether about as many runs are low as high, and none is in the middle. */
const hasTwoSides = (signs) => !signs.includes(0) && 6 * Math.abs(mean(signs)) < 1;
