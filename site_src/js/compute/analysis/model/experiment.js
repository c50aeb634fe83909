// An experiment is one response on one scale, with the factors and blocks of its runs.

import { range } from "../../maths/bits.js";
import { constants, say } from "../../common.js";
import { spans } from "../../reading/cells/grid.js";
import { Aliases } from "./aliases.js";
import { factorsIn, showsSquare } from "./factors.js";
import { residualsOn, orthonormal } from "./least-squares.js";
import { Plan } from "./plan.js";
import { roundingOn, SCALES, sharesOf, wholeOf } from "./scales.js";
import { termColumns } from "./terms.js";
import { ascending, centred, dot, mean } from "../../builtins/vectors.js";

const LIMITS = constants("experiment");

/** A refusal says that the data cannot be analysed as asked. */
export class Refusal extends Error {}

/**
 * Choose the runs and the scale of a table, or refuse it. The `covariates` join the background, and
 * the numbers of the factors at the places `categories` are taken as names.
 */
export function experimentOf(table, scale = null, leaveOut = [], covariates = [], categories = []) {
  const [name, runs] = [table.name, table.rows.length];
  if (runs > LIMITS.most_runs) {
    throw new Refusal(
      say("experiment.too_many_runs", { most: LIMITS.most_runs.toLocaleString("en") }),
    );
  }
  if (!SCALES.has(scale)) throw new Refusal(say("experiment.unknown_scale", { scale }));
  for (const row of leaveOut.filter((row) => !table.rows.includes(row))) {
    const rows = spans(ascending(new Set(table.rows)));
    throw new Refusal(say("experiment.no_such_row", { row, rows }));
  }
  const done = range(runs).filter(
    (run) => !Number.isNaN(table.values[run]) && !leaveOut.includes(table.rows[run]),
  );
  const centre = done.map((run) => Boolean(table.centre[run]));
  const labels = done.map((run) => table.blocks[run]);
  const blocks = [...new Set(labels)];
  const background = [
    done.map(() => 1),
    ...blocks.slice(1).map((block) => labels.map((label) => (label === block) - 1 / blocks.length)),
    ...covariates,
    ...(centre.includes(true) ? [centre] : []),
  ].map((column) => Float64Array.from(column));
  const nuisance = orthonormal(background);
  if (done.length < Math.max(LIMITS.fewest_results, nuisance.length + 2)) {
    throw new Refusal(say("experiment.too_few_results", { name, done: done.length, runs }));
  }
  const values = Float64Array.from(done, (run) => table.values[run]);
  const response = onScale(table, done, values, scale);
  requireVariation(
    name,
    response.map((value) => value - response[0]),
    nuisance,
  );
  const factors = factorsOf(table, done, categories);
  const curved = range(factors.length).filter((place) => curves(factors[place], centre));
  const planned = done.length === runs ? factors : factorsOf(table, range(runs), categories);
  return withMethods({
    ...{ table, scale, done, values, response, factors, centre, background, nuisance },
    leftOut: ascending(new Set(leaveOut)),
    squares: curved.map((place) => [place, place]),
    plan: new Plan(planned, table.centre, curved),
    blocks: blocks.length,
  });
}

/** Complete an experiment with all that follows from its parts. */
function withMethods(parts) {
  const { table, leftOut, done, factors, plan } = parts;
  const contrasts = factors.map((factor) => factor.columns);
  const columns = (term) => termColumns(contrasts, term);
  const known = table.columns
    .filter(({ role }) => ["outcome", "order"].includes(role))
    .map((own) => own.number);
  return {
    ...parts,
    rounding: roundingOn(parts.scale, parts.values),
    orderColumn: table.columns.find(({ role }) => role === "order") ?? null,
    name: table.name,
    unit: table.unit,
    fileColumns: table.columns,
    readingNotes: table.notes,
    rows: done.map((run) => table.rows[run]),
    runOrder: done.map((run) => table.order[run]),
    rowsWithoutResult: table.rows.filter(
      (row, run) => Number.isNaN(table.values[run]) && !leftOut.includes(row),
    ),
    levels: factors.map(({ settings }) => settings),
    centred: centred(parts.response),
    twoLevel: plan.twoLevel.every(Boolean),
    aliases: new Aliases(plan, done, parts.squares),
    columns,
    width: (term) => term.reduce((width, factor) => width * contrasts[factor].length, 1),
    stacked: (terms) => terms.flatMap(columns),
    names: (term) => term.map((factor) => factors[factor].name),

    /** Return the name and the cells of each column that was left out and is no response or order. */
    unused: () =>
      table.unused
        .filter(({ number }) => !known.includes(number))
        .map(({ name, number, values }) => [
          name || String(number),
          done.map((run) => values[run]),
        ]),

    /** Undo the scale of a fitted value. Past the end of the reciprocal scale there is none. */
    inOwnUnits(value) {
      const own = SCALES.get(parts.scale).undo(value) * wholeOf(parts.scale, parts.values);
      return Number.isFinite(own) ? own : null;
    },

    /** Return the mean of the centre runs on the scale, if there are any. */
    centreMean() {
      const results = this.response.filter((_, run) => this.centre[run]);
      return results.length ? mean(results) : null;
    },

    /** Return this experiment less some `rows`, or with other `values`; see `experimentOf`. */
    varied({ scale, rows = [], values = parts.values, covariates, categories }) {
      const all = table.rows.map(() => NaN);
      done.forEach((run, place) => (all[run] = values[place]));
      const changed = { ...table, values: all };
      const other = experimentOf(changed, scale, [...leftOut, ...rows], covariates, categories);
      return { ...other, noNoise: this.noNoise };
    },
  };
}

const factorsOf = (table, runs, categories) =>
  factorsIn(table, runs).map((factor, place) =>
    categories.includes(place) ? factor.asCategory() : factor,
  );

/** Tell whether the runs show the factor's square, beside the centre runs' own mean. */
function curves(factor, centre) {
  const groupOf = (flag) => factor.settings.filter((_, run) => centre[run] === flag);
  return factor.curves && [false, true].map(groupOf).some((x) => x.length && showsSquare(x));
}

function onScale({ name, rows }, done, values, scale) {
  const [shares, { takes, apply }] = [sharesOf(scale, values), SCALES.get(scale)];
  if (shares.every(takes)) return shares.map(apply);
  const row = rows[done[shares.findIndex((value) => !takes(value))]];
  const refusals = {
    log: say("experiment.no_logarithm", { row, name }),
    sqrt: say("experiment.no_root", { row, name }),
    reciprocal: say("experiment.no_reciprocal", { row, name }),
    logit: say("experiment.no_logit", { row, name }),
  };
  throw new Refusal(refusals[scale]);
}

function requireVariation(name, y, nuisance) {
  const left = residualsOn(y, nuisance);
  if (dot(left, left) <= LIMITS.dependent ** 2 * dot(y, y)) {
    throw new Refusal(
      say(y.some(Boolean) ? "experiment.constant_in_blocks" : "experiment.constant", { name }),
    );
  }
}
