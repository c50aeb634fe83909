// The aliases of a run sheet are told here: in short for its report, and in full on request.

import { aliasesOf, unaliasedInteractions } from "./aliases.js";
import { compare, range } from "../maths/bits.js";
import { constants, say } from "../common.js";
import { listing, termName } from "./listing.js";
import { plainFraction } from "../catalog/numbers.js";
import { combinations } from "../builtins/vectors.js";

const SHEET = constants("sheet");
const NONE = { lines: [], inPart: false };

/** Lists the full aliases, and tells of partial ones in a sentence. */
export function aliasLines(plan, { value }) {
  if (value === null) return [];
  const named = new Set();
  const mains = value < 4 ? fullAliases(plan, 1, named) : NONE;
  const pairs = value < 5 ? fullAliases(plan, 2, named) : NONE;
  if (value >= 4 && !pairs.lines.length && !pairs.inPart)
    return [say("sheet_report.resolution_five")];
  const lines = [
    ...(value < 4 ? [] : [say("sheet_report.resolution_four")]),
    ...mains.lines,
    ...pairs.lines,
  ];
  if (mains.inPart) return [...lines, say("sheet_report.main_effects_in_part")];
  return pairs.inPart ? [...lines, say("sheet_report.interactions_in_part")] : lines;
}

/**
 * Tells of the fully aliased effects of `order` factors, and says if any is aliased in part. A few
 * get a line each, and more get one sentence. An effect that is the very same as an earlier one
 * joins `named`, and gets no line of its own.
 */
function fullAliases({ design, factors }, order, named) {
  const [name, most, groups] = [(term) => termName(factors, term), SHEET.most_alias_lines, []];
  const work = design.codes.length * factors.length ** 2;
  let [allowed, inPart] = [Math.max(2, Math.floor(SHEET.alias_work / work)), false];
  const freedom = (term) =>
    term.reduce((count, f) => count * (new Set(design.settings[f]).size - 1), 1);
  for (const term of combinations(range(factors.length), order)) {
    const found = named.has(String(term)) ? [] : aliasesOf(design, term);
    if (!found.length) continue;
    const fully = found.filter(({ strength }) => Math.abs(strength) === 1).map((a) => a.term);
    inPart ||= fully.length < found.length;
    for (const other of fully) if (freedom(other) === freedom(term)) named.add(String(other));
    if (fully.length) groups.push([term, ...fully]);
    if (--allowed < 0 || groups.length > most) break;
  }
  const kind = say(order === 1 ? "sheet_report.main_effects" : "sheet_report.interactions");
  if (!groups.length) return { lines: [], inPart };
  if (
    allowed < 0 ||
    groups.length > most ||
    groups.some((own) => own.length > SHEET.most_listed + 1)
  ) {
    const [one, two] = groups[0].slice(0, 2).map(name);
    return { lines: [say("sheet_report.many_aliases", { kind, one, two })], inPart };
  }
  const told = (others) => say("sheet_report.aliased_fully", { terms: listing(others, name) });
  const lines = groups.map(([term, ...others]) => `  ${name(term)}: ${told(others)}`);
  return { lines: [say("sheet_report.all_aliases_follow", { kind }), ...lines], inPart };
}

/**
 * Lists every alias of each main effect and interaction, and the interactions that have none. A
 * table that would be too long for a page has lines only for the effects of the first factors.
 */
export function* aliasTable({ design, factors }) {
  const name = (term) => termName(factors, term);
  const most = SHEET.alias_table_work / (design.codes.length * factors.length ** 2);
  const lines = [];
  let [names, count] = [0, 0];
  const hasRoom = () => names < SHEET.alias_table_names && (count * (count + 1)) / 2 <= most;
  for (; count < factors.length && hasRoom(); count++) {
    for (const term of [[count], ...range(count).map((earlier) => [earlier, count])]) {
      const found = aliasesOf(design, term);
      const text = `  ${name(term)}: ${groupsOf(factors, design, found).join("; ")}`;
      if (found.length) lines.push({ key: [term.length, ...term], text });
      names += found.length;
    }
  }
  yield say(
    count === factors.length ? "sheet_report.alias_table" : "sheet_report.alias_table_of_first",
    { factors: count },
  );
  yield* lines.sort((a, b) => compare(a.key, b.key)).map((line) => line.text);
  const free = unaliasedInteractions(design).map(name);
  if (free.length) yield say("sheet_report.unaliased_interactions", { terms: free.join(", ") });
  else if (factors.length > 1) yield say("sheet_report.no_unaliased_interaction");
}

/** Names the aliases by their strength. For two levels that is the size of the correlation. */
function groupsOf(factors, { twoLevel, codes: { length: runs } }, found) {
  const groups = new Map();
  for (const { term, strength } of found) {
    const size = Math.round((twoLevel ? Math.abs(strength) : Number(strength === 1)) * runs);
    if (!groups.has(size)) groups.set(size, []);
    groups.get(size).push(termName(factors, term));
  }
  return [...groups].map(([size, names]) => {
    const terms = names.join(", ");
    if (size === runs) return say("sheet_report.aliased_fully", { terms });
    if (!size) return say("sheet_report.aliased_in_part", { terms });
    return say("sheet_report.aliased_by", { strength: plainFraction(size, runs), terms });
  });
}
