// These sentences give the highest or the lowest prediction, and whatever speaks against it.

import { constants, say } from "../../common.js";
import { isSquare } from "../model/terms.js";
import { centreText, objectionText } from "./support-words.js";
import { factorsText, ownSpread, ownValue, settingsText, valueText } from "./wording.js";

export function extremeText(findings, end, up) {
  const [{ response: name, unit, fit }, spread] = [findings, ownSpread(findings)];
  let prediction = settingText(findings, end, end.supported);
  const parts = [say(up ? "findings.highest" : "findings.lowest", { name, prediction })];
  if (end.objection) parts.push(objectionText(end.objection, name, unit, spread));
  else if (end.shape) parts.push(shapeText(findings, end.shape, up));
  if (end.instead) {
    prediction = settingText(findings, end.instead, true);
    parts.push(
      say(up ? "findings.highest_supported" : "findings.lowest_supported", { prediction }),
    );
  }
  if (fit.centre_mean !== null) {
    const gap = ownValue(findings, fit.centre_mean) - ownValue(findings, end.predicted);
    if ((up ? gap : -gap) > 1e-9 * spread)
      parts.push(centreText(valueText(findings, fit.centre_mean), up));
  }
  return parts.join(" ");
}

/** Give a prediction with its settings, and with its interval if it is `sure`. */
function settingText(findings, { predicted, interval, settings: chosen, row }, sure) {
  const value = valueText(findings, predicted);
  const long = row && Object.keys(chosen).length >= constants("findings").many_factors;
  const settings = long ? say("findings.settings_of_row", { row }) : settingsText(findings, chosen);
  if (!sure || !interval) return say("findings.prediction_without_interval", { value, settings });
  const [low, high] = interval
    .toSorted((a, b) => ownValue(findings, a) - ownValue(findings, b) || 0)
    .map((end) => valueText(findings, end));
  return say("findings.prediction", { value, low, high, settings });
}

function shapeText(findings, shape, up) {
  const [name, terms] = [findings.response, findings.fit.estimates.map(({ term }) => term)];
  const factors = factorsText(findings, terms.filter(isSquare));
  return {
    summit: say(up ? "findings.summit" : "findings.hollow", { name, factors }),
    ridge: say("findings.ridge", { name }),
    edge: say("findings.edge"),
  }[shape];
}
