// These sentences say what speaks against a prediction, or limits it.

import { say } from "../../common.js";
import { joined, ownAmount, valueText } from "./wording.js";

/** Say why a prediction of the response `name` is not supported. */
export function objectionText({ kind, factors, levels, value }, name, unit, spread) {
  let reason;
  if (kind === "pair") {
    const settings = joined(factors.map((factor, i) => `${factor} = ${levels[i]}`));
    reason = say("model.untried_pair", { settings });
  } else if (factors.length) {
    const names = joined(factors);
    reason = say(kind === "outside" ? "model.outside" : "model.between_when_curved", { names });
  } else {
    const text = ownAmount(value, spread, unit);
    reason =
      kind === "rivals"
        ? say("model.rivals_disagree", { value: text })
        : say("model.far", { name, value: text });
  }
  return say("model.not_supported", { reason });
}

export const centreText = (value, up) =>
  say(up ? "model.centre_higher" : "model.centre_lower", { value });

/** Say, if there are blocks, that a prediction is for an average one. */
export function blockText(findings) {
  const effects = findings.fit.block_effects;
  if (effects.length < 2) return [];
  if (findings.scale) return [say("model.average_block")];
  const [below, above] = [Math.min, Math.max].map((end) =>
    valueText(findings, Math.abs(end(...effects))),
  );
  return [say("model.average_block_between", { below, above })];
}
