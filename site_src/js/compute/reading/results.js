// A table with one response chosen and read as numbers: all that an analysis takes.

import { constants, say } from "../common.js";
import { distinct, sameSet } from "../builtins/collections.js";
import { isNumber, whole } from "../builtins/texts.js";
import { figure, seconds } from "./cells/figures.js";
import { plainText, shown } from "./cells/meaning.js";
import { chosenMark, readResults } from "./cells/response-values.js";
import { namedColumns } from "./declare.js";
import { unlessRefused } from "./refusals.js";
import { chosenResponse, nameOfRepeats, namesOf, repeatHints } from "./response.js";
import { DECLARED, FACTOR, ORDER, OTHER, OUTCOME, RESPONSE } from "./schema.js";
import { splitPlotNotes } from "./split-plots.js";
import { isOutcome, unusedColumns, unusedNotes } from "./unused.js";

const SORTED_DATE = whole(constants("cells").sorted_date);

/** The declarations with which to read a table for `resultsOf`. */
export function forResults(declarations, response = null, repeat = []) {
  if (repeat.length && response !== null) throw new Error(say("results.response_and_repeats"));
  const named = response === null ? repeat : [response];
  return { ...declarations, responses: [...declarations.responses, ...named], forAnalysis: true };
}

/** The runs with their results, as Results in results.py has them. Each `repeat` is a further run.
 * The results of rows to `leaveOut` need not be readable. */
export function resultsOf(table, response = null, repeat = [], decimal = null, leaveOut = []) {
  requireFactors(table);
  requireUnsplit(table);
  const sources = sourcesOf(table, response, repeat);
  const [source] = sources;
  const name = sources.length > 1 ? nameOfRepeats(sources) : source.name || "Response";
  const cells = table.rows.flatMap((_, run) => sources.map((column) => column.text(run)));
  const runs = table.rows.flatMap((_, run) => sources.map(() => run));
  const eachRun = (list) => runs.map((run) => list[run]);
  const rows = eachRun(table.rows);
  const marks = {
    chosen: chosenMark(decimal),
    elsewhere: markElsewhere(table, sources),
    separator: source.grid.separator,
  };
  const read = (texts) => readResults(texts, rows, name, marks, source.unit);
  const {
    values,
    unit: typed,
    notes,
  } = unlessRefused(
    () => read(cells),
    () => read(cells.map((cell, run) => (leaveOut.includes(rows[run]) ? "" : cell))),
  );
  const unit = notes.length && typed ? typed : source.unit || typed;
  const done = runs.filter((_, index) => !Number.isNaN(values[index]));
  const [blocks, order] = [table.blocks, orderOf(table, done)];
  const onPlots = splitPlotNotes(table, sources, blocks, order);
  return {
    ...{ rows, name, unit, values, table, source, sources },
    factors: table.factors,
    levels: eachRun(table.levels),
    several: table.several,
    centre: eachRun(table.centre),
    blocks: eachRun(blocks),
    order: eachRun(order),
    notes: [...table.notes, ...notes, ...notesOf(table, sources, name, values), ...onPlots],
    unused: unusedColumns(table, sources, marks).map((c) => ({ ...c, values: eachRun(c.values) })),
    columns: table.schema.map((entry) => columnFields(entry, table, sources, unit)),
  };
}

/** What a column was taken for and why. Only what is analysed counts as the response. */
function columnFields(entry, table, sources, responseUnit) {
  const { column, why, kind } = entry;
  let { role, unit } = entry;
  if (sources.includes(column)) [role, unit] = [RESPONSE, responseUnit];
  else if ([RESPONSE, OUTCOME].includes(role))
    role = isOutcome(entry, table, sources) ? OUTCOME : OTHER;
  return { name: column.name, number: column.number, role: role.name, why, kind, unit };
}

function requireFactors(table) {
  const [names, sources] = [new Set(), table.withRole(FACTOR)];
  table.factors.forEach(([name, low, high], index) => {
    if (names.has(name)) throw new Error(say("results.two_factors_of_one_name", { name }));
    names.add(name);
    if (low === high && sources[index].name) {
      throw new Error(say("reading.one_level", { title: sources[index].title }));
    }
  });
}

function sourcesOf(table, response, repeat) {
  const names = response === null ? repeat : [response];
  const found = names.length
    ? namedColumns(table.withRole(RESPONSE), names)
    : [chosenResponse(table)];
  return repeat.length ? found : found.slice(0, 1);
}

/** Refuse 1,040 without quotes in a file of commas: it reads as 1 and a further cell. */
function requireUnsplit(table) {
  if (table.beside.length < 2 || table.beside[0].column.grid.separator !== ",") return;
  const [before, last] = table.beside.slice(-2).map(({ column }) => column);
  if (last.name || !last.filled || !before.name || before.number !== last.number - 1) return;
  const split = table.rows.flatMap((row, run) =>
    last.text(run) ? [{ row, text: `${before.text(run)},${last.text(run)}` }] : [],
  );
  if (split.every(({ text }) => /^[^,]*[0-9],[0-9][^,]*$/.test(text) && figure(text))) {
    throw new Error(
      say("results.split_at_comma", { row: split[0].row, text: shown(split[0].text) }),
    );
  }
}

/** The decimal mark, if the other columns of a text show just one. */
function markElsewhere(table, sources) {
  const most = constants("reading").sampled_columns;
  const marks = [FACTOR, RESPONSE]
    .flatMap((role) => table.withRole(role).slice(0, most))
    .filter((column) => !sources.includes(column) && column.grid.separator)
    .flatMap((column) =>
      distinct(column.texts()).map((text) => figure(plainText(text))?.decimalMark),
    );
  const [mark, other] = distinct(marks.filter(Boolean));
  return mark && !other ? mark : null;
}

/**
 * Each row's place in time, by the first column that gives it for all runs that were `done`.
 * A column that the user has declared goes first, and must give it.
 */
function orderOf(table, done) {
  const entries = table.schema.filter(({ role }) => role === ORDER);
  for (const { column, why } of entries.sort(
    (a, b) => (b.why === DECLARED) - (a.why === DECLARED),
  )) {
    const places = placesInTime(column);
    const run = done.find((one) => Number.isNaN(places[one]));
    if (run === undefined) return places;
    if (why === DECLARED) {
      const [place, text] = [column.place(table.rows[run]), shown(column.text(run))];
      throw new Error(say("results.no_order", { place, text }));
    }
  }
  return table.rows.map((_, run) => run + 1);
}

/**
 * A column's numbers, or else the ranks of its times or of its dates with the year first. Any other
 * cell is NaN.
 */
function placesInTime(column) {
  const [values, kinds] = [column.values(), [...column.counts.keys()]];
  if (values.some(isNumber)) return values.map((value) => (isNumber(value) ? value : NaN));
  const dated = kinds.filter((value) => SORTED_DATE.test(value)).sort();
  const timed = kinds.filter((v) => seconds(v) !== null).sort((a, b) => seconds(a) - seconds(b));
  const ranks = new Map((dated.length ? dated : timed).map((value, index) => [value, index + 1]));
  return values.map((value) => ranks.get(value) ?? NaN);
}

function notesOf(table, sources, name, values) {
  const notes = [];
  if (![...table.withRole(FACTOR), ...sources].some((column) => column.name)) {
    notes.push(
      say("results.no_header", { first: table.factors[0][0], last: table.factors.at(-1)[0] }),
    );
  }
  if (
    sameSet(
      values.filter((value) => !Number.isNaN(value)),
      [0, 1],
    )
  )
    notes.push(say("results.two_valued", { name }));
  if (sources.length > 1) notes.push(say("results.repeats", { names: namesOf(sources) }));
  notes.push(...unusedNotes(table, sources));
  if (sources.length === 1) notes.push(...repeatHints(table, sources));
  return notes;
}
