// All that the user of the analysis page has chosen is one value. It gives each column by its number.
//
// - `roles`, `response`, `repeat` and `decimal` say how the file is read.
// - `others` lists further responses, and `scales`, `models` and `goals` hold each response's own.
// - `leaveOut` is a text of row numbers, `noNoise` a flag, and `predict` settings by name or null.

import { readDesign } from "../reading/from-file.js";
import { likelyResponses } from "../reading/response.js";
import { forResults, resultsOf } from "../reading/results.js";
import { declarationsOf } from "../reading/schema.js";

/** Each flag of the shell that declares a role, with the page's names for that role. */
const FLAGS = {
  ignore: ["other"],
  keep: ["factor", "recorded"],
  category: ["category"],
  block: ["block"],
  order: ["order"],
  "whole-plot": ["whole plot"],
};

/** Every column from the left, with the part that it was taken to play. */
const columnsOf = (schema) =>
  schema.map(({ column: { number, name, grid }, role }) => ({
    ...{ number, name, role: role.name },
    turned: grid.turned,
  }));

export function rowsIn(text) {
  const rows = text.split(/[\s,;]+/).filter(Boolean);
  if (rows.every((row) => /^[0-9]+$/.test(row))) return rows.map(Number);
  throw new Error(
    `The rows to leave out, '${text}', cannot be read. Give their numbers, as in 8, 13.`,
  );
}

/**
 * The results of `each` response and the shell's `flags` for that reading, or else a `fault`. With
 * them come the `columns`, so that a fault can be put right, and the `likely` responses, of which
 * the first is taken unless one is chosen.
 */
export async function readAsChosen(file, { roles, response, repeat, decimal, others, leaveOut }) {
  const named = repeat.length ? repeat : [response];
  const corrected = Object.keys(roles)
    .map(Number)
    .filter((number) => !named.includes(number));
  const said = (flag) => corrected.filter((number) => FLAGS[flag].includes(roles[number]));
  const declarations = declarationsOf({
    ...{ keep: said("keep"), category: said("category"), block: said("block") },
    ...{ order: said("order"), wholePlot: said("whole-plot"), ignore: said("ignore") },
  });
  let [table, likely] = [null, []];
  try {
    const first = forResults(declarations, repeat.length ? null : response, repeat);
    table = await readDesign(file, first);
    likely = likelyResponses(table).map(({ number }) => number);
    const taken = repeat.length ? null : (response ?? likely[0] ?? null);
    const further = others.filter((n) => !repeat.length && n !== taken && !corrected.includes(n));
    if (further.length)
      table = await readDesign(file, { ...first, responses: [...further, taken] });
    const each = [taken, ...further].map((n) =>
      resultsOf(table, n, repeat, decimal, rowsIn(leaveOut)),
    );
    const columns = columnsOf(table.schema);
    const nameOf = (number) => columns.find((own) => own.number === number)?.name || String(number);
    const flags = Object.keys(FLAGS).flatMap((flag) => said(flag).map((n) => [flag, nameOf(n)]));
    return { each, columns, likely, flags: decimal ? [...flags, ["decimal", decimal]] : flags };
  } catch (error) {
    const schema = table?.schema ?? error.schema;
    if (!schema || error.name !== "Error") throw error;
    return { fault: error.message, columns: columnsOf(schema), likely };
  }
}
