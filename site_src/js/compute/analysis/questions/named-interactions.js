// The interactions that a user names before the experiment, written as in a model.

import { compare } from "../../maths/bits.js";
import { constants, say } from "../../common.js";
import { termsIn } from "./formula.js";

const TIMES = constants("questions").spelt_times;

/** The interactions in a text like "A:B, C:D". Main effects, as in A*B, are passed over. */
export function namedInteractions(text, factors) {
  const terms = termsOf(
    text,
    factors.map(([name]) => name),
  );
  const odd = terms.find((term) => term.length > 2 || new Set(term).size < term.length);
  if (odd) throw new Error(say("estimate.not_of_two", { term: interactionsText([odd], factors) }));
  const pairs = terms.filter((term) => term.length === 2);
  if (!pairs.length) throw new Error(say("estimate.none_named", { text }));
  return pairs.sort(compare);
}

/** Reads a model's text, in which "Heat x Time" and a semicolon are allowed too. */
function termsOf(text, names) {
  const inNames = names.some((name) => new RegExp(`${TIMES}|;`).test(name));
  const plain = inNames ? text : text.replace(new RegExp(TIMES, "g"), ":").replaceAll(";", ",");
  try {
    return termsIn(
      plain,
      names.map((name) => ({ name })),
      { repeats: true },
    );
  } catch (error) {
    if (error.message !== say("questions.bad_model", { text: plain })) throw error;
    throw new Error(say("estimate.unreadable", { text }), { cause: error });
  }
}

/** The interactions in a form that can be given again. */
export const interactionsText = (terms, factors) =>
  terms.map((term) => term.map((factor) => factors[factor][0]).join(":")).join(", ");
