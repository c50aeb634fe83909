// A wish is a `model` or a `scale` that the user gives. It has the response's `name` as written, and
// the `column` of that name. Without one, it is for all responses.

import { anchored, constants, say } from "../../common.js";
import { distinct } from "../../builtins/collections.js";
import { FACTOR } from "../../reading/schema.js";
import { sidesOf } from "./formula.js";

const RULES = constants("questions");

/** Read a model. Its left side names a response in place of `name`, perhaps on a scale. */
export function modelWish(text, table, name = "") {
  let [left] = sidesOf(
    text,
    table.factors.map(([own]) => ({ name: own })),
  );
  let scale = null;
  if (left && !columnOf(left, table)) {
    for (const [known, pattern] of Object.entries(RULES.scale_calls)) {
      const call = scale === null && anchored(pattern).exec(left);
      if (call) [left, scale] = [call.findLast((part) => part !== undefined).trim(), known];
    }
    if (!columnOf(left, table) && new RegExp(RULES.arithmetic).test(left))
      throw new Error(say("questions.bad_left_side", { text }));
  }
  return { name: left || name, column: columnOf(left || name, table), scale, model: text };
}

/** Read a scale such as "log" or "Cost=log". */
export function scaleWish(text, table) {
  const place = text.lastIndexOf("=");
  const [name, scale] = [text.slice(0, Math.max(place, 0)).trim(), text.slice(place + 1).trim()];
  return { name, column: columnOf(name, table), scale, model: null };
}

function columnOf(text, table) {
  const name = anchored(RULES.quoted).test(text) ? text.slice(1, -1) : text;
  const entry = table.schema.find(({ column }) => name && column.hasName(name));
  if (entry?.role === FACTOR) throw new Error(say("questions.factor_as_response", { name }));
  return entry?.column ?? null;
}

/** Return a response's `scale` and `model`, with `notes`. A wish that names it goes before others. */
export function granted(wishes, results) {
  const own = wishes.filter(({ column }) => results.sources.includes(column));
  const common = wishes.filter(({ column }) => !column);
  const known = ["", results.name.toLowerCase()];
  const unknown = common
    .map(({ name }) => name)
    .filter((name) => !known.includes(name.toLowerCase()));
  const notes = distinct(unknown).map((name) => say("questions.names_no_column", { name }));
  function chosen(field) {
    const values = [own, common].map((some) => some.flatMap((wish) => wish[field] ?? []));
    const given = values.find((some) => some.length) ?? [null];
    const two = given.at(-1);
    for (const one of distinct(given).filter((one) => one !== two))
      notes.push(say("questions.two_wishes", { name: results.name, one, two }));
    return two;
  }
  return { scale: chosen("scale"), model: chosen("model"), notes };
}
