// This checks whether a clear factor was changed less than half as often as a random order would.

import { say } from "../../common.js";
import { Stage } from "./shared/inquiry.js";
import { mainsOf } from "../inference/prior.js";
import { joined } from "../report/wording.js";
import { countOf, tally } from "../../builtins/collections.js";
import { ascending, dot } from "../../builtins/vectors.js";

export const STAGE = Stage.FIT;

export function* check(inquiry) {
  const { orderColumn, noNoise, rows, runOrder, factors } = inquiry.experiment;
  if (!orderColumn || noNoise) return;
  // Repeats that stand side by side are one row, which was set up once.
  const runs = [...rows.keys()].filter((run) => rows[run] !== rows[run - 1]);
  runs.sort((a, b) => runOrder[a] - runOrder[b]);
  const fields = { factors: [], changes: [] };
  for (const factor of ascending(mainsOf(inquiry.verdicts.clear)).map((f) => factors[f])) {
    const settings = runs.map((run) => factor.settings[run]);
    const counts = [...tally(settings).values()];
    const changes = countOf(settings.keys(), (i) => i && settings[i] !== settings[i - 1]);
    if (2 * changes * runs.length < runs.length ** 2 - dot(counts, counts)) {
      fields.factors.push(factor.name);
      fields.changes.push(changes);
    }
  }
  if (fields.factors.length) yield { outcome: () => inquiry.outcome, fields };
}

export function text(_, { factors, changes }) {
  const texts = factors.map((factor, i) => say("doubts.changes", { factor, count: changes[i] }));
  return say("doubts.few_changes", { count: texts.length, factors: joined(texts) });
}
