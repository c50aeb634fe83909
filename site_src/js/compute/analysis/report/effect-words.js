// These sentences say what a term does to the response, in the user's levels and units.

import { say } from "../../common.js";
import { SCALES } from "../model/scales.js";
import { isSquare } from "../model/terms.js";
import { ascending } from "../../builtins/vectors.js";
import {
  figure,
  joined,
  keyOf,
  meanOf,
  percent,
  spreadOf,
  termText,
  valueText,
} from "./wording.js";

export class EffectWriter {
  constructor(findings) {
    Object.assign(this, { findings, name: findings.response, scale: findings.scale });
    this.factors = new Map(findings.factors.map((factor) => [factor.name, factor]));
    this.effects = new Map(findings.terms.map(({ term, effect }) => [keyOf(term), effect ?? 0]));
    this.means = new Map(findings.means.map(({ factor, levels }) => [factor, levels]));
    [this.spread, this.mean] = [spreadOf(findings), meanOf(findings)];
  }

  clear(item) {
    return say("findings.term_by_probability", { text: this.#text(item), chance: chance(item) });
  }

  /** Name a possible term. With `own`, it is the main effect of a factor that is clear. */
  possible(item, own) {
    const factor = termText(item.term);
    const term = own ? say("findings.own_effect", { factor }) : factor;
    if (item.effect === null)
      return say("findings.possible_without_effect", { term, chance: chance(item) });
    const effect = figure(item.effect, this.spread);
    return say("findings.possible_term", { term, effect, chance: chance(item) });
  }

  missable(size) {
    const { name, scale } = this;
    const text = `${figure(size, 10 * size)} ${this.findings.unit}`.trim();
    if (!scale) return say("findings.missable", { name, size: text });
    if (scale === "log") return say("findings.missable_ratio", { name, size: ratio(size) });
    const [start, end] = this.#ends(size, this.mean);
    return say("findings.missable_on_scale", { name, start, end });
  }

  #text(item) {
    const [{ term, effect }, { name }] = [item, this];
    if (term.length > 2) return higher(item);
    if (term.length === 1 && this.means.has(term[0])) return this.#category(term[0]);
    if (effect === null) return say("findings.mixed_interaction", { factors: joined(term) });
    if (!isSquare(term)) return term.length === 1 ? this.#main(item) : this.#pair(item);
    const [{ low, high }, above] = [
      this.factors.get(term[0]),
      effect * SCALES.get(this.scale).direction < 0,
    ];
    return say(above ? "findings.square_above" : "findings.square_below", {
      name,
      factor: term[0],
      low,
      high,
    });
  }

  #category(factor) {
    const levels = this.means.get(factor);
    const means = levels.map(({ level, mean }) =>
      say("findings.level_mean", { value: valueText(this.findings, mean), level }),
    );
    const differences = levels
      .filter(({ above }) => above.length)
      .sort((a, b) => b.above.length - a.above.length)
      .map(({ level, above }) => say("findings.level_above", { level, others: joined(above) }));
    const adjusted = levels.some((own) => Math.abs(own.mean - own.average) > 1e-6 * this.spread);
    return say("findings.levels_differ", {
      text: say(adjusted || this.scale ? "findings.adjusted_category" : "findings.category", {
        factor,
        name: this.name,
        means: joined(means),
      }),
      differences: differences.join("; ") || say("findings.no_pair_differs"),
    });
  }

  #main({ term: [name], effect, interval }) {
    const change = this.#change(effect, this.mean);
    let text = say("findings.main_effect", { step: this.#step(name), change });
    if (this.findings.terms.some(({ term }) => new Set(term).size > 1 && term.includes(name))) {
      text = say("findings.on_average", { text });
    }
    if (!interval || ![null, "log"].includes(this.scale)) return text;
    const ends = ascending(interval.map((end) => (effect > 0 ? end : -end)));
    const [low, high] = this.scale
      ? interval.map(ratio)
      : ends.map((end) => figure(end, this.spread));
    return say("findings.with_interval", { text, low, high });
  }

  #pair({ term, effect, aliases }) {
    const lacks = (name) => !this.effects.has(keyOf([name]));
    const [one, two] = term.toSorted((a, b) => lacks(a) - lacks(b));
    const [first, second] = [one, two].map((name) => this.effects.get(keyOf([name])) ?? 0);
    const [low, high] = [-1, 1].map((sign) =>
      this.#change(first + sign * effect, this.mean + (sign * second) / 2),
    );
    const effects = say("findings.effect_at_each_level", {
      step: this.#step(one),
      at_low: low,
      at_high: high,
      other: two,
      low: this.factors.get(two).low,
      high: this.factors.get(two).high,
    });
    return say(aliases.length ? "findings.aliased_interaction" : "findings.interaction", {
      one,
      two,
      effects,
    });
  }

  #step(factor) {
    const { low, high } = this.factors.get(factor);
    return say("findings.step", { factor, low, high });
  }

  /** Describe a change. Except on the own scale and the log, it depends on where it starts. */
  #change(effect, middle) {
    const { name, scale } = this;
    if (scale === "log") return say("findings.multiplies", { name, size: ratio(effect) });
    if (scale) {
      const [start, end] = this.#ends(effect, middle);
      return say("findings.takes", { name, start, end });
    }
    const size = valueText(this.findings, Math.abs(effect));
    return say(effect > 0 ? "findings.raises" : "findings.lowers", { name, size });
  }

  #ends(effect, middle) {
    return [-1, 1].map((sign) => valueText(this.findings, middle + (sign * effect) / 2));
  }
}

const higher = ({ term, aliases }) =>
  say(aliases.length ? "findings.aliased_higher_interaction" : "findings.higher_interaction", {
    factors: joined(term),
  });

const chance = ({ probability }) => percent(probability);

/** Write an effect on the log scale as a ratio, with more digits if that is close to 1. */
function ratio(effect) {
  const value = Math.exp(Math.min(effect, 700));
  return figure(value, Math.min(value, 10 * Math.abs(effect)) || 1);
}
