// Axial and centre runs, with which a curved response shows the square of each quantity.

import { range } from "../../maths/bits.js";
import { constants, say } from "../../common.js";
import { ascending } from "../../builtins/vectors.js";
import { placeOf } from "../questions/formula.js";

const RULES = constants("follow_up");

/** Two runs for each numeric factor, or for each of the `names`; then centre runs. */
export function axialRuns({ factors }, findings, distance, names = []) {
  if (!(distance > 0 && distance <= RULES.most_distance)) {
    throw new Error(say("next_runs.distance", { most: RULES.most_distance }));
  }
  const quantities = [...factors.keys()].filter((place) => factors[place].ruler);
  if (!quantities.length) throw new Error(say("next_runs.no_quantity"));
  const matter = ascending(new Set(names.map((name) => placeOf(name, factors))));
  const other = matter.find((place) => !factors[place].ruler);
  if (other !== undefined)
    throw new Error(say("next_runs.no_axial_runs", { name: factors[other].name }));
  const best = new Map(Object.entries(findings.fit.highest?.settings ?? {}));
  const middle = factors.map((f) => (f.ruler ? f.middle : f.setting(best.get(f.name) ?? f.low)));
  return [
    ...(matter.length ? matter : quantities).flatMap((f) => [
      middle.with(f, -distance),
      middle.with(f, distance),
    ]),
    ...range(RULES.centre_runs).map(() => middle),
  ];
}
