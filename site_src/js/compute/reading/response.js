// Which column holds the response, and which hold repeats of it.

import { constants, say } from "../common.js";
import { plainName } from "./cells/meaning.js";
import { listed } from "./cells/columns.js";
import { distinct, groupBy } from "../builtins/collections.js";
import { matches, stemOf } from "./cells/names.js";
import { noDesign } from "./apply.js";
import { OTHER, OUTCOME, RESPONSE } from "./schema.js";

const NAMES = constants("column_names");

/** The likeliest responses: columns named so, or else measurements, or else other outcomes. */
export function likelyResponses(table) {
  const every = table.withRole(RESPONSE);
  const filled = every.filter((column) => column.filled);
  const named = filled.filter(({ kind }) => kind === "response" || kind === "outcome");
  const measured = named.filter((c) => c.quantities || plainName(c.name) === "response");
  const varied = filled.filter((c) => 2 * c.counts.size > c.filled && c.quantities);
  const few = filled.filter((column) => column.counts.size > 3 && column.quantities);
  const lists = [measured, varied, few, named, table.withRole(OUTCOME), filled];
  return lists.find((list) => list.length) ?? every;
}

export const namesOf = (columns) => columns.map(({ name, number }) => name || number).join(", ");

/** The only likely response. Otherwise an error that says how to name one. */
export function chosenResponse(table) {
  const options = likelyResponses(table);
  if (options.length === 1) return options[0];
  if (options.length) {
    const fault = say("results.several_responses", { names: namesOf(options) });
    throw new Error([fault, ...repeatHints(table, options)].join(" "));
  }
  if (table.rows.length < constants("reading").fewest_runs) throw noDesign();
  const fault = say("results.no_response");
  const titles = table
    .withRole(OTHER)
    .filter((c) => c.filled && !c.kind)
    .map((c) => c.title);
  throw new Error(
    titles.length ? say("results.no_numbers_in", { fault, titles: listed(titles) }) : fault,
  );
}

const stemOrName = ({ name }) => stemOf(name) ?? name;

/** A sentence for each series of names like y1, y2, y3 that has one of these columns. */
export function repeatHints(table, wanted) {
  const named = table.withRole(RESPONSE, OUTCOME).filter((c) => c.name && c.filled);
  return groupBy(named, (column) => stemOrName(column).toLowerCase())
    .filter((columns) => columns.length > 1 && columns.some((column) => wanted.includes(column)))
    .map((columns) => {
      const flags = distinct(columns.map(({ name }) => `--repeat ${forShell(name)}`)).join(" ");
      return say("results.may_be_repeats", { names: namesOf(columns), flags });
    });
}

/** Quote a word of a command. Double quotes suit most shells, but leave some signs active. */
export function forShell(name) {
  if (/^[A-Za-z0-9_.][A-Za-z0-9_.=-]*$/.test(name)) return name;
  return /["$`!\\]/.test(name) ? `'${name.replaceAll("'", "'\\''")}'` : `"${name}"`;
}

/** The name of a response in repeats: what their names share, unless it only counts them. */
export function nameOfRepeats(columns) {
  const stems = distinct(columns.map(stemOrName));
  const stem = stems.length === 1 ? stems[0] : "";
  const counting = matches(NAMES.counter, stem) || matches(NAMES.maybe_counter, stem);
  return stem && !counting ? stem : "Response";
}
