// What the user is told of how a table was read.

import { constants, say } from "../common.js";
import { distinct, placesOf, sum } from "../builtins/collections.js";
import { listed } from "./cells/columns.js";
import { leftOutNote, spans } from "./cells/grid.js";
import { shown } from "./cells/meaning.js";
import { mayNameThings } from "./cells/names.js";
import { BLOCK, WHOLE_PLOT } from "./schema.js";

/** A note on the rows that are neither runs nor the header, if there are any. */
export function leftOutNotes({ grid, runs, header }) {
  const taken = new Set([...runs, ...header.rows]);
  const skipped = grid.numbers.filter((_, index) => !taken.has(index));
  if (!skipped.length) return [];
  return [
    grid.turned
      ? say("reading.columns_left_out", { count: skipped.length, columns: spans(skipped) })
      : leftOutNote(skipped),
  ];
}

/** Notes on what the columns were taken for, on the `strays`, and on the centre runs. */
export function* schemaNotes(schema, codings, strays) {
  yield* distinct(schema.entries.map(roleNote).filter(Boolean));
  const united = [...codings.keys()].find((column) => column.withUnits.size);
  if (united) {
    const text = shown(united.grid.texts[[...united.withUnits.keys()][0]]);
    yield say("reading.unit_in_some_cells", { text, title: united.title });
  }
  yield* severalLevelNotes(codings);
  yield* strays;
  // An analysis says more of confounding itself.
  if (!schema.declarations.forAnalysis) yield* confoundingNotes(schema, codings);
  const rows = schema.place.rows.filter((_, run) => schema.centre[run]);
  if (rows.length) yield say("reading.centre_runs", { count: rows.length, rows: spans(rows) });
}

function roleNote({ column: { counts, title }, role, note }) {
  if (note || ![BLOCK, WHOLE_PLOT].includes(role) || counts.size < 2) return note;
  return say("reading.in_groups", { groups: counts.size, role: role.name, title });
}

/** Say which factors have more than two levels, and how each was taken. */
function* severalLevelNotes(codings) {
  const [categories, numbers, measured, names] = [[], [], [], []];
  for (const [column, { notation, settings }] of codings) {
    if (!settings) continue;
    const title = say("several.with_levels", {
      title: column.title,
      levels: settings.values.length,
    });
    if (!notation) categories.push(title);
    else if (settings.measured) measured.push(title);
    else {
      numbers.push(title);
      if (mayBeNames(column)) names.push(column);
    }
  }
  if (categories.length) yield say("several.categories", { titles: listed(categories) });
  if (numbers.length) yield say("several.numbers", { titles: listed(numbers) });
  if (measured.length) yield say("several.measured", { titles: listed(measured) });
  if (names.length) {
    const [titles, { number }] = [listed(names.map(({ title }) => title)), names[0]];
    yield say("several.may_be_names", { titles, number });
  }
}

/** Whether its numbers count on by one, or are whole under a name like Machine. */
function mayBeNames({ counts, name }) {
  const whole = [...counts.keys()].filter((value) => Number.isInteger(value) && value >= 0);
  if (whole.length < counts.size || whole.length > constants("reading").most_levels) return false;
  return mayNameThings(name, whole);
}

/** Name the factors that never change within a block, and those that are unevenly spread. */
function* confoundingNotes(schema, codings) {
  for (const block of schema.withRole(BLOCK).filter(({ counts }) => counts.size > 1)) {
    const groups = [...block.counts.keys()].map((value) =>
      placesOf(block.holds(value)).filter((run) => !schema.centre[run]),
    );
    const [sizes, fully, partly, { title }] = [groups.map((runs) => runs.length), [], [], block];
    for (const [column, { coded }] of codings) {
      const sums = groups.map((runs) => sum(runs.map((run) => coded[run])));
      if (sums.every((total, i) => total * sum(sizes) === sum(sums) * sizes[i])) continue;
      const fixed = sums.every((total, i) => Math.abs(total) === sizes[i]);
      (fixed ? fully : partly).push(column.name || column.title);
    }
    if (fully.length)
      yield say("reading.confounded", { names: listed(fully), count: fully.length, title });
    if (partly.length) {
      yield say("reading.partly_confounded", {
        names: listed(partly),
        count: partly.length,
        title,
      });
    }
  }
}
