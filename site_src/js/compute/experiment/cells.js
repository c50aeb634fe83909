// The cells of a sheet of runs: as text in a CSV, and as numbers and formats in a workbook.

import { anchored, constants, say } from "../common.js";
import { distinct } from "../builtins/collections.js";
import { looksLikeFormula, shownAsTyped } from "./levels.js";
import { notationOf } from "../reading/cells/level-kinds.js";

const NEEDS_QUOTES = new RegExp(constants("sheet").needs_quotes);
const PADDED = anchored(constants("levels").padded_number);

/**
 * Makes numbers of a factor's levels, if a spreadsheet shows them all just as typed. The last zero of
 * a number such as 0.10 is kept by a format.
 */
export function workbookLevels(levels) {
  const padded = levels.map((text) => PADDED.exec(text));
  const bare = levels.map((text, i) => (padded[i] ? text.replace(/\.?0+$/, "") : text));
  const notation = padded.some(Boolean) ? notationOf(distinct(levels)) : { thousands: "" };
  if (!notation || notation.thousands || !bare.every(shownAsTyped)) return levels;
  return levels.map((shown, i) => {
    const format = padded[i] && `0.${"0".repeat(padded[i][1].length)}`;
    return format ? { value: Number(shown), format, shown } : Number(shown);
  });
}

/** Gives a factor's name with its unit, unless the name or the levels have that already. */
export function withUnit(name, unit, levels) {
  const named = !unit || name.endsWith(`(${unit})`) || name.endsWith(`[${unit}]`);
  const shown = named || levels.every((text) => text.endsWith(unit) || text.startsWith(unit));
  return shown ? name : name + say("sheet.unit_after_name", { unit });
}

/** Shows that in a workbook. The unit is in the format, so that a program finds the bare name. */
export function headerCell(name, unit, levels) {
  const shown = withUnit(name, unit, levels);
  const format = `@"${shown.slice(name.length).replaceAll('"', '"\\""')}"`;
  return shown === name ? name : { value: name, format, shown };
}

/** Writes rows as CSV, with the byte-order mark that Excel needs for more than ASCII. */
export function csvText(rows, verbatim, separator = ",") {
  const written = (cell) => {
    const typed = String(cell ?? "");
    const text = looksLikeFormula(typed) && !verbatim ? `'${typed}` : typed;
    return NEEDS_QUOTES.test(separator === "," ? text : text.replaceAll(",", ""))
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  };
  const text = rows.map((row) => `${row.map(written).join(separator)}\n`).join("");
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
