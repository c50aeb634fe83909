// An analysis has five steps: table, experiment, evidence, findings and words. Each file here has a
// twin in qcdesigns/_analysis/ with the same functions, and the derivations. A matrix is a list of
// its columns.

import { say } from "../common.js";
import { anova } from "./inference/anova.js";
import { Inquiry } from "./doubts/shared/inquiry.js";
import { Doubter, doubtWords } from "./doubts/shared/raising.js";
import { findingsOf } from "./findings/collect.js";
import { fitted, lackOfFit, lostFactors, supportOf } from "./findings/fitted.js";
import { optimum } from "./questions/goals.js";
import { ownModel } from "./questions/own-model.js";
import { prediction, settingsIn } from "./questions/predictions.js";
import { verdictsOf } from "./inference/verdicts.js";
import { weigh } from "./inference/weighing.js";

/** A study holds one response with its evidence, and answers questions about it. */
export class Study {
  #findings;
  #doubter;

  /** `report` is told each stage, and the share of it that is done. */
  constructor(experiment, report = () => {}) {
    const searching = (share) => report(say("experiment.stage_search"), share);
    const doubting = (share) => report(say("experiment.stage_doubts"), share);
    searching(0);
    Object.assign(this, { experiment, evidence: weigh(experiment, searching) });
    this.verdicts = verdictsOf(experiment, this.evidence);
    this.#findings = findingsOf(experiment, this.evidence, this.verdicts);
    this.#doubter = new Doubter(new Inquiry(experiment, this.evidence, this.verdicts, doubting));
  }

  /** Return the judge of the user's model, or of the suggested one if there is no text. */
  support(text) {
    const model = text === null ? this.verdicts.model : ownModel(this.experiment, text);
    return supportOf(model, this.evidence);
  }

  findings(support, predict) {
    const [found, tests, { model }] = [{ ...this.#findings }, this.evidence.classical, support];
    if (model !== this.verdicts.model) {
      [found.fit, found.anova] = [fitted(support, tests, this.verdicts), anova(model)];
      found.lack_of_fit = lackOfFit(model, tests);
    }
    const asked = predict.map((given) => settingsIn(given, model));
    found.predictions = asked.map((given) => prediction(support, given));
    const ends = [found.fit.highest, found.fit.lowest].flatMap((end) => end?.predicted ?? []);
    found.doubts = this.#doubter.doubts([
      ...(this.experiment.noNoise ? [] : ends),
      ...asked.map(({ settings }) => model.predicted(settings)),
    ]);
    return found;
  }
}

/**
 * Return each response's findings, given a model and a goal or null for each. The last findings hold
 * the optimum.
 */
export function answers(studies, models, predict, goals) {
  const supports = studies.map((study, i) => study.support(models[i]));
  const alone = studies.length === 1;
  const found = studies.map((study, i) => ({ ...study.findings(supports[i], predict), alone }));
  const aimed = [...goals.keys()].filter((i) => goals[i] !== null);
  if (!aimed.length) return found;
  const lost = studies.flatMap(({ experiment, evidence }) =>
    lostFactors(experiment, evidence.classical),
  );
  const best = optimum(
    aimed.map((i) => [supports[i], goals[i]]),
    lost,
  );
  aimed.forEach((i, place) => {
    best.goals[place].doubts = found[i].doubts.map((doubt) => doubtWords(found[i], doubt));
  });
  found.at(-1).optimum = best;
  return found;
}
