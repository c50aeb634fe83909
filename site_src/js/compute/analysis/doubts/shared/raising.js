// These functions run the checks of every kind of doubt, and put a doubt into words.

import { constants } from "../../../common.js";
import { Stage } from "./inquiry.js";
import * as KINDS from "./kinds.js";

/** A doubter raises the doubts of one analysis. It checks all but the predictions only once. */
export class Doubter {
  #inquiry;
  #stages = new Map();

  constructor(inquiry) {
    this.#inquiry = inquiry;
  }

  /** Return the doubts about findings that give these predictions. */
  doubts(predicted) {
    const inquiry = Object.assign(this.#inquiry, { raised: [], predicted });
    if (!this.#stages.size) inquiry.report(0);
    for (const stage of Object.values(Stage)) {
      if (!this.#stages.has(stage) || stage === Stage.PREDICTIONS) {
        this.#stages.set(stage, this.#checked(stage));
      }
      const { doubts, final } = this.#stages.get(stage);
      inquiry.raised.push(...doubts);
      if (final) break;
    }
    return inquiry.raised;
  }

  /**
   * Return the doubts of a stage, and whether one is final. Rival accounts come last, the most
   * probable first. One that is far behind is dropped.
   */
  #checked(stage) {
    const kinds = Object.keys(KINDS).filter((kind) => KINDS[kind].STAGE === stage);
    const found = kinds
      .sort()
      .flatMap((kind) => [...KINDS[kind].check(this.#inquiry)].map((one) => ({ kind, ...one })));
    const rivals = found.filter((one) => "logOdds" in one).sort((a, b) => b.logOdds - a.logOdds);
    const margin = Math.log(constants("doubts").rival_odds);
    const told = [
      ...found.filter((one) => !rivals.includes(one)),
      ...rivals.filter(({ logOdds }) => logOdds >= rivals[0].logOdds - margin),
    ];
    const doubts = told.map(({ kind, outcome, fields }) => ({
      ...{ kind, rows: [], scale: null, terms: outcome().clear },
      ...fields,
    }));
    return { doubts, final: told.some(({ final }) => final) };
  }
}

/** Say what is wrong and what would change in a `text`, and which `flag` acts on it. */
export function doubtWords(findings, doubt) {
  const { text, flagText } = KINDS[doubt.kind];
  return { text: text(findings, doubt), flag: flagText?.(findings, doubt) ?? "" };
}

export const doubtText = ({ text, flag }, flags) => (flags ? `${text} ${flag}`.trim() : text);

/**
 * Return the page's button for a doubt, or null. A button has its `text`, and either `rows` to
 * leave out, a `scale`, or `roles` by the numbers of their columns.
 */
export const doubtAction = (findings, doubt) => KINDS[doubt.kind].action?.(findings, doubt) ?? null;
