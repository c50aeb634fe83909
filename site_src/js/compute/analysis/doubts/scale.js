// This checks whether the results fit a model better on another scale, such as the logarithm.

import { constants, say } from "../../common.js";
import { forShell } from "../../reading/response.js";
import { outcomeText, Stage } from "./shared/inquiry.js";
import { logTotalOf } from "../inference/weighing.js";
import { residualsOn } from "../model/least-squares.js";
import { logSlopes, roundingOn, SCALES, scalesTaking, sharesOf, wholeOf } from "../model/scales.js";
import { scaleText } from "../report/wording.js";
import { bestBy, centred, dot, largest, rounded, smallest, sum } from "../../builtins/vectors.js";

export const STAGE = Stage.RESULTS;
const RULES = constants("doubts");

export function* check(inquiry) {
  const { experiment, evidence } = inquiry;
  const [{ values }, { space }] = [experiment, evidence];
  const [share, own] = [
    1 - space.nuisance.length / values.length,
    logSlopes(experiment.scale, values),
  ];
  const accounts = [];
  for (const scale of scalesTaking(values)) {
    const logs = logSlopes(scale, values).map((value, run) => value - own[run]);
    const y = centred(sharesOf(scale, values).map(SCALES.get(scale).apply));
    const left = residualsOn(y, space.nuisance);
    const stretches = largest(logs) - smallest(logs) >= Math.log(RULES.least_stretch);
    if (stretches && dot(left, left) > 1e-12 * dot(y, y)) {
      const found = space.search(y, constants("search").quick, {
        rounding: roundingOn(scale, values),
      });
      const total = logTotalOf(found) + share * sum(logs);
      const logOdds = total - evidence.logTotal + Math.log(priorOdds(experiment, scale));
      accounts.push({ outcome: () => inquiry.outcomeOn(scale), fields: { scale }, logOdds });
    }
  }
  const best = bestBy(accounts, ({ logOdds }) => rounded(logOdds, 6));
  const likely = best && best.logOdds > Math.log(RULES.scale_odds);
  if (likely && inquiry.matters(best.outcome(), best.logOdds)) yield best;
}

export function text(findings, doubt) {
  const [scale, outcome] = [scaleText(doubt.scale), outcomeText(findings, doubt)];
  return say("doubts.scale", { name: findings.response, scale, outcome });
}

export function flagText({ alone, response }, { scale }) {
  if (!scale) return say("doubts.flag_for_own_scale");
  return say("doubts.flag", {
    flag: `--scale ${forShell(alone ? scale : `${response}=${scale}`)}`,
  });
}

export const action = (_, { scale }) => ({
  text: say("doubts.button_for_scale", { scale: scaleText(scale) }),
  scale,
});

/** Return a scale's prior odds. The logit's are lower if the results only may be percentages. */
function priorOdds({ name, unit, values }, scale) {
  const named = new RegExp(RULES.percentage_names, "i").test(`${name} ${unit}`);
  return RULES.scale_priors[wholeOf(scale, values) > 1 && !named ? "percent" : (scale ?? "own")];
}
