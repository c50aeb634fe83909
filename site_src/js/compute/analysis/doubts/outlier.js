// This checks whether one or two results are wrong, as a slip of the pen would make them.

import { constants, say } from "../../common.js";
import { outcomeText, Stage } from "./shared/inquiry.js";
import { marksOf } from "../inference/space.js";
import { logTotalOf } from "../inference/weighing.js";
import { fit } from "../model/least-squares.js";
import { largestPlaces } from "../model/ties.js";
import { joined, typed } from "../report/wording.js";
import { ascending, norm, smallest } from "../../builtins/vectors.js";

export const STAGE = Stage.RESULTS;
const [RULES, SEARCH] = [constants("doubts"), constants("search")];

export function* check(inquiry) {
  const { experiment, evidence, verdicts } = inquiry;
  if (experiment.noNoise) return;
  const [y, factors] = [experiment.centred, experiment.factors.length];
  const length = norm(y);
  const residuals = verdicts.model.residuals.map((value) => Math.abs(value) / length);
  const suspects = largestPlaces(residuals, SEARCH.suspect_runs);
  const { models: wrong, logOdds } = inquiry.disturbedBy(marksOf(y.length, suspects));
  const isSound = (term) => term[0] < factors;
  if (logOdds < Math.log(RULES.outlier_odds)) return;
  const least = logTotalOf(wrong) + Math.log(RULES.row_share);
  const naming = (place) => wrong.filter(({ terms }) => terms.some(([f]) => f === factors + place));
  const runs = ascending(suspects.filter((_, place) => logTotalOf(naming(place)) >= least));
  if (!runs.length || runs.length > RULES.most_rows) return;
  const known = evidence.space.stacked(wrong[0].terms.filter(isSound));
  const errors = fit([...marksOf(y.length, runs), ...known], y).coefficients.slice(0, runs.length);
  const steps = ascending(new Set(experiment.response)).map((value, i, all) => value - all[i - 1]);
  if (smallest(errors.map(Math.abs)) > RULES.least_steps * smallest(steps.slice(1))) {
    const results = runs.map((run) => ({
      row: experiment.rows[run],
      value: experiment.values[run],
      order: experiment.orderColumn ? experiment.runOrder[run] : null,
    }));
    const rows = ascending(new Set(results.map(({ row }) => row)));
    const outcome = () => inquiry.outcomeIf({ rows });
    yield { outcome, fields: { rows, results }, logOdds, final: true };
  }
}

export function text(findings, doubt) {
  const rows = doubt.results.map(({ row, value, order }) =>
    order === null
      ? `${row} (${typed(value)})`
      : say("doubts.row_and_run", { row, run: typed(order), value: typed(value) }),
  );
  const outcome = outcomeText(findings, doubt);
  return say("doubts.outlier", { count: rows.length, rows: joined(rows), outcome });
}

export function flagText(_, { rows }) {
  const flag = rows.map((row) => `--leave-out ${row}`).join(" ");
  return say("doubts.flag_for_rows", { count: rows.length, flag });
}

export const action = (_, { rows }) => ({
  text: say("doubts.button_for_rows", { count: rows.length, rows: joined(rows.map(String)) }),
  rows,
});
