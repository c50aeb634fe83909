// A model as the user writes it: names joined by + and :, and R's *, ^, - and brackets.

import { range } from "../../maths/bits.js";
import { anchored, constants, say } from "../../common.js";
import { nearest } from "../../reading/cells/spelling.js";
import { distinct } from "../model/terms.js";
import { ascending } from "../../builtins/vectors.js";
import { joined } from "../report/wording.js";

const RULES = constants("questions");
const SIGNS = new Map(Object.entries(RULES.signs));

/**
 * Each way to write a factor's name, with the factor's place. Case and unit may be left out where
 * that makes no two names alike.
 */
export function spellings(factors) {
  const found = new Map(factors.map(({ name }, place) => [name, place]));
  for (const pattern of ["$", RULES.unit_of_name]) {
    const short = factors.map(({ name }) => name.replace(new RegExp(pattern), "").toLowerCase());
    short.forEach((name, place) => {
      const alone = short.indexOf(name) === short.lastIndexOf(name);
      if (name && alone && !found.has(name)) found.set(name, place);
    });
  }
  return found;
}

export function placeOf(text, factors, known = spellings(factors)) {
  const name = text.trim();
  const place = known.get(name) ?? known.get(name.toLowerCase());
  if (place !== undefined) return place;
  const names = joined(
    nearest(
      name,
      factors.map((factor) => factor.name),
      RULES.nearest_names,
    ),
  );
  throw new Error(say("questions.no_such_factor", { name, names }));
}

/** The factors in a list like "A, B". A name may hold a comma itself. */
export const namesIn = (text, factors) =>
  (text.trim() ? termsIn(text, factors) : []).flat().map((factor) => factors[factor].name);

/** Split a formula at its ~. It has no left side if there is none, or a name holds that sign. */
export function sidesOf(text, factors) {
  const place = factors.some(({ name }) => name.includes("~")) ? -1 : text.indexOf("~");
  return place < 0 ? [null, text] : [text.slice(0, place).trim(), text.slice(place + 1)];
}

/** The terms of a model's text, in their order. A:A is A, unless it keeps its `repeats`. */
export function termsIn(text, factors, { repeats = false } = {}) {
  const open = text.split("(").length - text.split(")").length;
  if (text.length > RULES.longest_text || open > RULES.most_depth) throw tooLarge();
  const [left, right] = sidesOf(text, factors);
  const manner = { asR: left !== null, repeats };
  const parser = new Parser(text, [...tokens(right, factors)], factors.length, manner);
  const terms = parser.sum();
  parser.expect(undefined);
  return terms;
}

const tooLarge = () => new Error(say("questions.model_too_large"));

/** The tokens of a model's text. Each is a factor's place, a sign, or a whole number as text. */
function* tokens(text, factors) {
  const known = spellings(factors);
  const lengths = ascending(new Set([...known.keys()].map((name) => name.length))).reverse();
  while ((text = text.trim())) {
    const quoted = new RegExp(`^(?:${RULES.quoted})`).exec(text)?.[0];
    let size = lengths.find((n) => isName(text.slice(0, n), text.slice(n), known));
    if (size || quoted) {
      yield placeOf(size ? text.slice(0, size) : quoted.slice(1, -1), factors, known);
      size ??= quoted.length;
    } else if (SIGNS.has(text[0]) || text.startsWith("I(")) {
      size = 1;
      yield SIGNS.get(text[0]) ?? "I";
    } else {
      size = range(text.length).find((n) => SIGNS.has(text[n])) ?? text.length;
      const word = text.slice(0, size).trim();
      if (anchored(RULES.block_names).test(word.toLowerCase())) yield "1";
      else yield /^(?:[0-9]+|\.)$/.test(word) ? word : placeOf(word, factors, known);
    }
    text = text.slice(size);
  }
}

function isName(name, rest, known) {
  const [after] = rest.trim();
  return (
    (known.has(name) || known.has(name.toLowerCase())) &&
    (!after || (SIGNS.has(after) && after !== "("))
  );
}

/** Reads a model's tokens. Each method reads one part of the grammar, and gives its terms. */
class Parser {
  constructor(text, tokens, factors, manner) {
    Object.assign(this, manner, { text, tokens: tokens.toReversed(), factors, depth: 0 });
  }

  take(...signs) {
    return signs.includes(this.tokens.at(-1)) && this.tokens.pop();
  }

  expect(sign) {
    if (this.tokens.pop() !== sign) throw this.fault();
  }

  fault() {
    return new Error(say("questions.bad_model", { text: this.text }));
  }

  sum() {
    let terms = this.crossing();
    for (let sign; (sign = this.take("+", "-"));) {
      const more = this.crossing();
      if (sign === "-" && !more.length) throw new Error(say("questions.always_fitted"));
      const keys = new Set(more.map(String));
      terms =
        sign === "+" ? distinct([...terms, ...more]) : terms.filter((t) => !keys.has(String(t)));
    }
    return terms;
  }

  crossing() {
    let terms = this.interaction();
    while (this.take("*")) terms = crossed(terms, this.interaction());
    return terms;
  }

  interaction() {
    let terms = this.power();
    while (this.take(":")) terms = multiplied(terms, this.power(), { squares: this.repeats });
    return terms;
  }

  /** Read a power: the square of one factor, or the interactions of several up to that order. */
  power() {
    const base = this.atom();
    const sign = this.take("^", "\u00b2");
    if (!sign) return base;
    const [order, single] = [
      sign === "^" ? this.tokens.pop() : "2",
      base.length === 1 && base[0].length === 1,
    ];
    if (typeof order !== "string" || !/^[0-9]+$/.test(order) || (single && order !== "2"))
      throw this.fault();
    if (single && this.asR && sign === "^") throw new Error(say("questions.square_in_formula"));
    if (single) return [[...base[0], ...base[0]]];
    return range(Math.min(Number(order), base.length))
      .slice(1)
      .reduce((terms) => crossed(terms, base), base);
  }

  /** Read what I() holds, which can only be a product of factors or their squares. */
  arithmetic() {
    this.expect("(");
    const factors = [];
    do {
      const factor = this.tokens.pop();
      if (typeof factor !== "number") throw new Error(say("questions.only_products"));
      const raised = this.tokens.at(-2) === "2" && this.take("^") && this.take("2");
      factors.push(...(raised || this.take("\u00b2") ? [factor, factor] : [factor]));
    } while (this.take("*"));
    if (!this.take(")")) throw new Error(say("questions.only_products"));
    return [ascending(factors)];
  }

  atom() {
    const token = this.tokens.pop();
    if (typeof token === "number") return [[token]];
    if (token === "I") return this.arithmetic();
    if (token === "1") return [];
    if (token === ".") return range(this.factors).map((factor) => [factor]);
    if (token !== "(" || ++this.depth > RULES.most_depth) throw this.fault();
    const terms = this.sum();
    this.expect(")");
    this.depth--;
    return terms;
  }
}

const crossed = (ones, twos) =>
  distinct([...ones, ...twos, ...multiplied(ones, twos, { squares: false })]).sort(
    (a, b) => a.length - b.length,
  );

/**
 * Each product of a term from one list and one from the other. Without `squares`, A times A is A.
 */
function multiplied(ones, twos, { squares }) {
  if (ones.length * twos.length > RULES.most_products) throw tooLarge();
  const times = (one, two) =>
    ascending([...one, ...two.filter((f) => squares || !one.includes(f))]);
  return distinct(ones.flatMap((one) => twos.map((two) => times(one, two))));
}
