// Exchanges of columns lower the variances of main effects and named interactions.

import { centred, dot, inverseCholesky, rounded, sum } from "../builtins/vectors.js";
import { constants } from "../common.js";

const PLACING = constants("placing");

/**
 * Gives a factor another column, whose owner gets its own, while that lowers the variances. A start
 * has each factor's column. The starts are improved in turn, until all effects are orthogonal or
 * the trials are used up.
 */
export function exchanged(columns, named, starts) {
  const [width, runs, terms] = [columns.length, columns[0].length, starts[0].length + named.length];
  const allowed = Math.floor(PLACING.exchange_work / (terms ** 2 * (runs + terms)));
  let trials = Math.min(PLACING.most_exchanges, allowed);

  /** Sums the variances, less those of orthogonal effects. */
  function excess(taken) {
    const mains = taken.map((column) => columns[column]);
    const products = named.map(([one, two]) => mains[one].map((x, run) => x * mains[two][run]));
    const model = [...mains, ...products].map(centred);
    const square = model.map((a, i) =>
      model.slice(0, i + 1).map((b, j) => dot(a, b) / runs + PLACING.ridge * (i === j)),
    );
    const total = sum(inverseCholesky(square).root.map((row) => dot(row, row)));
    return rounded(total - terms / (1 + PLACING.ridge), 5);
  }

  let [best, least] = [starts[0], excess(starts[0])];
  for (let taken of starts) {
    const moves = taken.length * width;
    let [own, idle] = [excess(taken), 0];
    for (let move = 0; idle++ < moves && trials > 0 && least > 0; move++) {
      const [factor, other] = [Math.floor((move % moves) / width), move % width];
      if (taken.slice(0, factor + 1).includes(other)) continue;
      const old = taken[factor];
      const moved = taken.map((column) => (column === other ? old : column)).with(factor, other);
      const cost = excess(moved);
      trials--;
      if (cost < own) [taken, own, idle] = [moved, cost, 0];
      if (own < least) [best, least] = [taken, own];
    }
  }
  return best;
}
