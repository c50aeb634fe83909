// These sentences rank the factors of a simulator by their shares of the variation.

import { constants, say } from "../../common.js";
import { leadingFactors } from "../inference/shares.js";
import { sum } from "../../builtins/vectors.js";
import { joined, percent, shareText, termsText } from "./wording.js";

export function* ranking(findings) {
  const { factors, response: name } = findings;
  const leading = leadingFactors(factors.map(({ share }) => share)).map((f) => factors[f]);
  if (leading.length) {
    const texts = leading.map((own) => `${own.name} (${shareText(own.share)})`);
    yield say("findings.leading", {
      count: leading.length,
      total: factors.length,
      name,
      share: percent(Math.min(sum(leading.map(({ share }) => share)), 1)),
      factors: joined(texts, constants("findings").most_bars),
    });
  }
  yield leftToInteractions(findings);
  const clear = findings.terms.filter(({ verdict }) => verdict === "clear").map(({ term }) => term);
  const terms = clear.filter((term) => term.length > 1);
  if (terms.length)
    yield say("findings.standing_out", { count: terms.length, terms: termsText(terms) });
}

/** Say what the main effects leave, and what the interactions' share may be in all. */
function leftToInteractions({ shares: { left, freedom }, runs, blocks, factors }) {
  if (!freedom) return say("findings.no_room_for_interactions");
  const text = say("findings.left_to_interactions", { left: percent(left) });
  const share = percent(Math.min((left * (runs - blocks)) / freedom, 1));
  const more = factors.length ** 2 > 2 * runs && share !== percent(left);
  return more ? `${text} ${say("findings.interactions_in_all", { share })}` : text;
}
