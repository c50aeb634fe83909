// An experiment's table with further runs below it.

import { constants, say } from "../../common.js";
import { distinct } from "../../builtins/collections.js";
import { headerCell, workbookLevels } from "../../experiment/cells.js";
import { level, plainName, plainText } from "../../reading/cells/meaning.js";
import { figure } from "../../reading/cells/figures.js";
import { factorsSheet } from "../../reading/own-sheet.js";
import { BLOCK, FACTOR, LABELS, ORDER, RESPONSE } from "../../reading/schema.js";

/** The table's header and runs, then the added runs as one more block with its CenterPt `points`.
 * The results of the rows `leftOut` move to a last column, so that they do not return unmarked. */
export function extendedRows(results, added, points, leftOut) {
  const [{ table }, written] = [results, withDecimalMark(results.table)];
  const moved = new Map(leftOut.map((row) => [table.rows.indexOf(row) + 1, []]));
  // Factors that were read from treatment labels take the place of those.
  const [labels] = table.withRole(LABELS);
  const columns = table.withRole(FACTOR).map((source, index) => {
    const [name] = table.factors[index];
    const { number } = labels && source.grid !== labels.grid ? labels : source;
    return [number, [name, ...source.texts(), ...added.map((run) => written(run[index], source))]];
  });
  const first = Math.min(...columns.map(([number]) => number));
  for (const { column, role } of table.beside) {
    if (role === LABELS || table.apart.includes(column)) continue;
    const name = column.name || (role === RESPONSE ? "Response" : "");
    const texts = settled(column, results).map((text) => written(text, column));
    const cells = [name, ...texts, ...continued(column, role, points)];
    for (const [line, own] of role === RESPONSE ? moved : []) {
      if (cells[line]) own.push(`${name} ${cells[line]}`);
      cells[line] = "";
    }
    columns.push([column.number, cells]);
  }
  if (!table.withRole(BLOCK).length) {
    columns.push([first - 1, ["Block", ...table.rows.map(() => "1"), ...added.map(() => "2")]]);
  }
  if (needMarks(table, added, points)) {
    const marks = table.centre.map((centre) => (centre ? "0" : "1"));
    columns.push([first - 1, [constants("sheet").column_titles.centre, ...marks, ...points]]);
  }
  if (moved.size) {
    const notes = columns[0][1].map((_, line) =>
      moved.has(line)
        ? say("next_runs.left_out_cell", { results: moved.get(line).join(", ") })
        : "",
    );
    columns.push([Infinity, notes.with(0, say("next_runs.note_column"))]);
  }
  columns.sort((a, b) => a[0] - b[0]);
  return columns[0][1].map((_, row) => columns.map(([, cells]) => cells[row]));
}

/** The separator of the file that was read. A workbook has none. */
export const separatorOf = ({ beside }) => beside[0].column.grid.separator;

/** A function that writes a column's new numbers with a comma, if the file has that mark. */
function withDecimalMark(table) {
  const texts = table.withRole(FACTOR, RESPONSE).flatMap((column) => distinct(column.texts()));
  const marks = new Set(texts.map((text) => figure(plainText(text))?.decimalMark));
  const comma = !marks.has(".") && (marks.has(",") || separatorOf(table) === ";");
  return (text, column) => {
    const isNew =
      comma && /^-?[0-9]+\.[0-9]+$/.test(text) && !column.texts().join("").includes(".");
    return isNew ? text.replace(".", ",") : text;
  };
}

/** Whether CenterPt must be added: with one numeric factor, nothing else marks axial runs. */
function needMarks({ several, beside, factors }, added, points) {
  if (several.length || beside.some(({ column }) => column.kind === "centre")) return false;
  const halved = factors.filter(([, ...ends], i) => added.some((run) => !ends.includes(run[i])));
  return halved.length === 1 && points.includes(String(constants("several").axial_mark));
}

/** The column's cells, with any result like 4,507 rewritten so that it has only one reading. */
function settled(column, { sources, values }) {
  if (!sources.includes(column)) return column.texts();
  return column.texts().map((text, run) => {
    const [found, value] = [
      figure(plainText(text)),
      values[run * sources.length + sources.indexOf(column)],
    ];
    if (!found?.doubtfulMark || (found.doubtfulMark === "." && value === found.value()))
      return text;
    return plainText(text).replace(found.digits, Math.abs(value));
  });
}

/** What a column that is no factor holds in the added runs: mostly nothing. */
function continued(column, role, points) {
  const cells = column.texts();
  const numbers = cells.map(level).filter(Number.isFinite);
  const after = Math.trunc(numbers.length ? Math.max(...numbers) : new Set(cells).size) + 1;
  const counts = role === ORDER || ["stdorder", "run"].includes(plainName(column.name));
  return points.map((point, index) => {
    if (role === BLOCK) return String(Math.max(after, 2));
    return counts ? String(after + index) : column.kind === "centre" ? point : "";
  });
}

/** The kind and the unit of each factor of our run sheet. Another table records none. */
export function recordsOf({ schema }) {
  const factors = schema.filter(({ role }) => role === FACTOR);
  if (!factors.some(({ column }) => column.sheetFactor)) return new Map();
  return new Map(factors.map(({ column, kind, unit }) => [column.name, { kind, unit }]));
}

/** The sheets of a workbook with these runs, each under its name. */
export function workbookSheets([header, ...runs], records) {
  const columns = header.map((name, column) => {
    const texts = distinct(runs.map((run) => run[column]).filter(Boolean));
    const typed = new Map(workbookLevels(texts).map((cell, place) => [texts[place], cell]));
    const top = headerCell(name, records.get(name)?.unit, texts);
    return [top, ...runs.map((run) => typed.get(run[column]) ?? null)];
  });
  const rows = columns[0].map((_, row) => columns.map((cells) => cells[row]));
  return { [constants("sheet").runs_sheet]: rows, ...factorsSheet(records) };
}
