// The last step of reading a table: coding its factors as the schema says.

import { constants, say } from "../common.js";
import { groupBy } from "../builtins/collections.js";
import { spans } from "./cells/grid.js";
import { coding, twoLevelCoding } from "./coding.js";
import { declaredSchema } from "./declare.js";
import { requireRoomOnPage, requireSize } from "./formats/limits.js";
import { addedRuns } from "./infer/added-runs.js";
import { hasManyCategories, hasSeveralLevels } from "./infer/balance.js";
import { guessRoles } from "./infer/rules.js";
import { tooManyFactors } from "./infer/several-values.js";
import { requireNoMixture } from "./mixtures.js";
import { leftOutNotes, schemaNotes } from "./notes.js";
import { unlessRefused } from "./refusals.js";
import { FACTOR, OTHER, OtherTable } from "./schema.js";
import { strayNotes, tooManyCategories } from "./slips.js";
import { Table } from "./table.js";

/**
 * The table at this place: declared, guessed and applied.
 * An error about a factor holds the `schema`, so that the page can offer a way out.
 */
export function readTable(place, declarations, records) {
  requireSize(place.runs.length, 0);
  requireRoomOnPage({ size: place.runs.length });
  const notes = [...leftOutNotes(place), ...place.header.notes];
  let schema = declaredSchema(place, declarations, records);
  const added = !declarations.forAnalysis && addedRuns(schema.possibleFactors);
  if (added) {
    const names = added.columns.map((column) => column.name || column.title).join(", ");
    const aside = place.rows.filter((_, run) => added.runs[run]);
    notes.push(say("reading.added_runs", { count: aside.length, names, rows: spans(aside) }));
    const runs = place.runs.filter((_, run) => !added.runs[run]);
    schema = declaredSchema(place.withRuns(runs), declarations, records);
  }
  guessRoles(schema);
  requireRoomOnPage({ size: schema.withRole(FACTOR).length });
  return unlessRefused(
    () => applied(schema, notes),
    (error) => {
      throw Object.assign(error, { schema: shownEntries(schema) });
    },
  );
}

export const noDesign = () => new OtherTable(say("reading.no_design"));

const shownEntries = ({ entries }) =>
  entries.filter(({ column, role }) => role === FACTOR || column.filled || column.name);

function applied(schema, notes) {
  const [{ declarations, place }, sources] = [schema, schema.withRole(FACTOR)];
  if (declarations.forAnalysis) requireNoMixture(schema.possibleFactors, sources);
  if (!sources.length) throw noFactors(schema);
  const codings = codingsOf(schema);
  const meant = schema.added.map((flag, run) => flag || schema.centre[run]);
  const strays = strayNotes(codings, place.rows, meant, declarations.keep);
  for (const [column, { kind, notation }] of codings) {
    const entry = schema.byColumn.get(column);
    Object.assign(entry, { kind, unit: entry.unit || notation?.unit || column.unit });
  }
  const each = [...codings.values()];
  const Run = each.some(({ settings }) => settings) ? Array : Int8Array;
  return new Table({
    levels: place.rows.map((_, run) => Run.from(each, ({ coded }) => coded[run])),
    factors: each.map(({ low, high }, i) => [sources[i].name || `X${i + 1}`, low, high]),
    codings: each,
    rows: place.rows,
    schema: shownEntries(schema),
    notes: [...notes, ...schemaNotes(schema, codings, strays)],
    apart: apartOf(schema),
  });
}

/** Each factor's coding, by its column. Only an analysis takes more than two levels. */
function codingsOf(schema) {
  const code = schema.declarations.forAnalysis ? coding : twoLevelCoding;
  let several = 0;
  const codingOf = (column) => {
    const own = code(column, schema.byColumn.get(column).kind, schema.centre, schema.place.rows);
    if (own.settings && ++several > constants("several").most_columns) throw tooManyFactors();
    return [column, own];
  };
  return new Map(schema.withRole(FACTOR).map(codingOf));
}

/** The error for a table without factors. A column of too many levels is the likelier cause. */
function noFactors({ possibleFactors, place: { rows }, declarations: { forAnalysis } }) {
  const nowhere = rows.map(() => false);
  for (const column of possibleFactors.filter(({ kind }) => !kind)) {
    if (forAnalysis && hasManyCategories(column))
      return new OtherTable(tooManyCategories(column).message);
    if (!forAnalysis && hasSeveralLevels(column.counts, rows.length)) {
      twoLevelCoding(column, null, nowhere, rows); // names its third level
    }
  }
  const runs = forAnalysis && rows.length >= constants("reading").fewest_runs;
  return runs && possibleFactors.length > 1
    ? new OtherTable(say("results.no_factors"))
    : noDesign();
}

/** The columns, between empty ones, that play no part and are more than one of remarks. */
const apartOf = ({ entries, place }) =>
  groupBy(entries, ({ column }, index) => column.number - index).flatMap((group) => {
    if (place.grid.turned || group.some(({ role }) => role !== OTHER)) return [];
    const panel = group.map(({ column }) => column);
    const ragged = panel.length > 1 && panel.every(({ filled, codes }) => filled < codes.length);
    return ragged || panel.some((column) => place.isOfAnotherTable(column)) ? panel : [];
  });
