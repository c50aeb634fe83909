// This checks whether the terms that stand out leave more than the repeated runs account for.

import { constants, say } from "../../common.js";
import { agreeTooWell } from "./repeats.js";
import { Stage } from "./shared/inquiry.js";
import { ModelFit } from "../model/model-fit.js";
import { distinct, inOrder } from "../model/terms.js";
import { significantButUnlisted } from "../findings/unlisted.js";
import { joined, pText, termText } from "../report/wording.js";

export const STAGE = Stage.FIT;
const RULES = constants("doubts");

export function* check(inquiry) {
  const [{ model, listed }, tests] = [inquiry.verdicts, inquiry.evidence.classical];
  if (!tests.repeated || agreeTooWell(inquiry)) return;
  const terms = inOrder(distinct([...model.terms, ...listed.map(({ term }) => term)]));
  const test = new ModelFit(inquiry.experiment, terms).lackOfFit(tests.noise);
  if (test && test.p_value < RULES.lack_of_fit_level) {
    yield { outcome: () => inquiry.outcome, fields: { p_value: test.p_value } };
  }
}

export function text(findings, doubt) {
  const words = say("doubts.lack_of_fit", { p: pText(doubt.p_value) });
  const terms = significantButUnlisted(findings);
  if (!terms.length) return words;
  const names = joined(terms.map(termText), constants("findings").most_aliased);
  return `${words} ${say("doubts.significant_on_repeats", { terms: names })}`;
}
