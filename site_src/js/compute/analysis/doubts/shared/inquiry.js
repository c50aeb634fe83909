// A check is given an `Inquiry`, and yields a suspicion for each doubt that it raises. That has an
// `outcome` and `fields`, and may have `logOdds` and be `final`.

import { constants, say } from "../../../common.js";
import { verdictsOf } from "../../inference/verdicts.js";
import { logTotalOf, weigh } from "../../inference/weighing.js";
import { Refusal } from "../../model/experiment.js";
import { sameTerms, termsText } from "../../report/wording.js";

/** The stages are checked in this order, and the kinds of one stage by their names. */
export const Stage = { READING: 0, RESULTS: 1, FIT: 2, PREDICTIONS: 3 };

/** An inquiry holds the analysis that is checked, and repeats it with changes. */
export class Inquiry {
  #onScale;

  constructor(experiment, evidence, verdicts, report) {
    Object.assign(this, { experiment, evidence, verdicts, report, raised: [], predicted: [] });
    this.outcome = { clear: verdicts.clear.map(experiment.names), logTotal: evidence.logTotal };
    this.#onScale = new Map([[experiment.scale, this.outcome]]);
  }

  /** Analyse the experiment as `varied` changes it. If that is refused, nothing is clear. */
  outcomeIf(changes) {
    try {
      const other = this.experiment.varied({ scale: this.experiment.scale, ...changes });
      const evidence = weigh(other, this.report);
      const clear = verdictsOf(other, evidence).clear.map(other.names);
      return { clear, logTotal: evidence.logTotal };
    } catch (error) {
      if (error instanceof Refusal) return { clear: [], logTotal: -Infinity };
      throw error;
    }
  }

  /**
   * Search with these columns as further terms, which are numbered after the factors. Return the
   * `models` that hold one, and their `logOdds` against the plain analysis.
   */
  disturbedBy(suspects) {
    const [{ centred, rounding, factors }, { space, logTotal }] = [this.experiment, this.evidence];
    const found = space.search(centred, constants("search").quick, { suspects, rounding });
    const isSound = ({ terms }) => terms.every((term) => term[0] < factors.length);
    const models = found.filter((model) => !isSound(model));
    const plain = Math.max(logTotal, logTotalOf(found.filter(isSound)));
    return { models, logOdds: logTotalOf(models) - plain };
  }

  /** Tell whether another account would change a decision. */
  matters({ clear }, logOdds) {
    const strong = logOdds > -Math.log(constants("classical").level);
    return clear.length > 0 && (strong || !sameTerms(clear, this.outcome.clear));
  }

  /** Analyse the experiment on another scale, once. */
  outcomeOn(scale) {
    if (!this.#onScale.has(scale)) this.#onScale.set(scale, this.outcomeIf({ scale }));
    return this.#onScale.get(scale);
  }
}

/** Say what is clear once the doubt is acted on. */
export function outcomeText(findings, { terms }) {
  const clear = findings.terms.filter(({ verdict }) => verdict === "clear").map(({ term }) => term);
  if (!terms.length) return say("doubts.nothing_clear");
  if (sameTerms(terms, clear)) return say("doubts.same_clear");
  return say("doubts.clear_then", { count: terms.length, terms: termsText(terms) });
}
