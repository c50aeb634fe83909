import { readFileSync } from "node:fs";
import { readDesign } from "../../../site_src/js/compute/reading/from-file.js";
import { forResults, resultsOf } from "../../../site_src/js/compute/reading/results.js";
import { declarationsOf } from "../../../site_src/js/compute/reading/schema.js";

const span = (ends) => ends && { start: ends[0], stop: ends[1] + 1 };

function declared({ columns, whole_plot: wholePlot = [], ...given }) {
  const kinds = ["ignore", "keep", "category", "block", "order", "responses"];
  const named = Object.fromEntries(kinds.map((kind) => [kind, given[kind] ?? []]));
  return declarationsOf({ ...named, wholePlot, columns: span(columns) });
}

const read = ({ path, rows }, declarations) =>
  readDesign(new Blob([readFileSync(path)]), declarations, { rows: span(rows) });

export async function readResults(given) {
  const table = await read(given, forResults(declared(given), given.response, given.repeat));
  return resultsOf(table, given.response, given.repeat, given.decimal, given.leave_out);
}

export const described = ({ levels, factors, rows, several }, codings) => ({
  size: [levels.length, factors.length],
  names: factors.map(([name]) => name),
  factors,
  runs: several.length
    ? levels
    : levels.map((run) => Array.from(run, (e) => "-0+"[e + 1]).join("")),
  several: several.map((place) => [factors[place][0], codings[place].kind, codings[place].levels]),
  rows,
});

export async function run(given) {
  const table = await read(given, declared(given));
  const roles = table.beside.map(({ role }) => role.name);
  return { ...described(table, table.codings), roles, notes: table.allNotes };
}
