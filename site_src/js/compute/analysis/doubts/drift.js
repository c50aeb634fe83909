// This checks whether the results drift over the run order, and hide or mimic an effect by that.

import { say } from "../../common.js";
import { forShell } from "../../reading/response.js";
import { outcomeText, Stage } from "./shared/inquiry.js";
import { centred, deviation } from "../../builtins/vectors.js";

export const STAGE = Stage.RESULTS;

export function* check(inquiry) {
  const { orderColumn: column, runOrder: order, noNoise } = inquiry.experiment;
  const spread = deviation(order);
  if (!column || noNoise || !(spread > 0)) return;
  const covariates = [centred(order).map((place) => place / spread)];
  const logOdds = inquiry.disturbedBy(covariates).logOdds + Math.log(order.length);
  if (!(logOdds > 0)) return;
  const outcome = inquiry.outcomeIf({ covariates });
  if (inquiry.matters(outcome, logOdds)) {
    const fields = { column: column.name, number: column.number };
    yield { outcome: () => outcome, fields, logOdds };
  }
}

export const text = (findings, doubt) =>
  say("doubts.drift", { name: findings.response, outcome: outcomeText(findings, doubt) });

export const flagText = (_, { column, number }) =>
  say("doubts.flag", { flag: `--keep ${forShell(column || String(number))}` });

export const action = (_, { number }) => ({
  text: say("doubts.button_for_drift"),
  roles: { [number]: "recorded" },
});
