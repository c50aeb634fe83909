// The record says what was analysed and how, so that the analysis can be repeated.

import { constants, say } from "../../common.js";
import { plainName } from "../../reading/cells/meaning.js";
import { forShell } from "../../reading/response.js";
import { transposed } from "../../maths/bits.js";
import { isSquare } from "../model/terms.js";
import { settingsText, typed } from "./wording.js";

/** The origin has the `file`'s name, its `sha256`, and the `flags` that say how it was to be read. */
export function recordOf(responses, results, { file, sha256, flags }, version, label) {
  const words = [...flags, ...flagsOf(responses)].map(([flag, value]) =>
    value === null ? `--${flag}` : `--${flag} ${forShell(value)}`,
  );
  return {
    title: say("tables.record_title"),
    lines: [
      say("tables.record_file", { file, sha256 }),
      ...(label ? [say("tables.record_design", { label })] : []),
      say("tables.record_version", { version }),
    ],
    command: ["qcdesigns analyze", forShell(file.replace(/^-/, "./-")), ...words].join(" "),
    data: dataOf(results.table),
  };
}

/** Yield the flags that ask for these findings. */
function* flagsOf(responses) {
  const last = responses.at(-1);
  for (const { columns, scale, alone, response, fit } of responses) {
    const sources = columns.filter(({ role }) => role === "response");
    const flag = sources.length > 1 ? "repeat" : "response";
    yield* sources.map(({ name, number }) => [flag, name || String(number)]);
    if (scale) yield ["scale", alone ? scale : `${response}=${scale}`];
    if (!fit.chosen) continue;
    const terms = fit.estimates.map(({ term }) =>
      isSquare(term) ? `I(${term[0]}^2)` : term.join(":"),
    );
    const text = terms.join(" + ") || "1";
    yield ["model", alone ? text : `${response} ~ ${text}`];
  }
  yield* last.left_out.map((row) => ["leave-out", String(row)]);
  if (last.no_noise) yield ["no-noise", null];
  yield* last.predictions.map(({ settings }) => ["predict", settingsText(last, settings)]);
  for (const { goal, target, response } of last.optimum?.goals ?? []) {
    const aim = target === null ? goal : typed(target);
    yield ["goal", last.alone ? aim : `${response}=${aim}`];
  }
}

/** Return the runs as they were read. A wide table has each row in one cell. */
function dataOf({ rows: numbers, schema }) {
  const columns = [
    [say("tables.column_row"), ...numbers.map(String)],
    ...schema.map(({ column }) => [column.name, ...column.texts()]),
  ];
  const wide = columns.length > constants("findings").most_data_columns;
  const [header, ...rows] = columns[0]
    .map((_, row) => columns.map((cells) => cells[row]))
    .map((row) => (wide ? [row.join(", ")] : row));
  return { title: say("tables.data_title"), caption: say("tables.data_caption"), header, rows };
}

/** Return the different runs of a two-level table in standard order, without centre runs. */
export function plannedRuns({ several, beside, levels, centre }) {
  if (several.length) return null;
  const isStandard = ({ column }) => plainName(column.name) === "stdorder" && column.numeric;
  const places = beside.findLast(isStandard)?.column.values() ?? [...levels.keys()];
  const order = [...levels.keys()]
    .filter((run) => !centre[run])
    .sort((a, b) => places[a] - places[b]);
  return [...new Map(order.map((run) => [String(levels[run]), levels[run]])).values()];
}

/** Tell whether two designs differ only in the order and the signs of their columns. */
export function hasSameColumns(...designs) {
  const keyOf = (column) => Array.from(column, (level) => Number(level === column[0])).join("");
  const [one, two] = designs.map((runs) => transposed(runs).map(keyOf).sort().join());
  return one === two;
}
