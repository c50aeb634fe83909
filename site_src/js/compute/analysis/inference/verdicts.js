// Each term gets one verdict, which follows from its probability.

import { compare, pairsOf } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { criticalT } from "../model/distributions.js";
import { ModelFit } from "../model/model-fit.js";
import { factorsOf, inOrder, isSquare } from "../model/terms.js";
import { countOf, tally } from "../../builtins/collections.js";
import { centred, dot, largest, median, rounded, sum } from "../../builtins/vectors.js";
import { roundedSize } from "../model/ties.js";
import { leadingFactors } from "./shares.js";

const [RULES, LEVEL] = [constants("verdicts"), constants("classical").level];
const ORTHOGONAL = constants("experiment").orthogonal;
const LIFT = constants("prior").most_lifted;

export function verdictsOf(experiment, evidence) {
  const judge = new Judge(experiment, evidence);
  const sure = judge.sure();
  const chances = new Map([...sure, ...judge.possible()].map((k) => [k, judge.probability(k)]));
  const chanceOf = (key) => rounded(chances.get(key), 6);
  const bar = largest([...chances.keys()].filter((key) => !sure.includes(key)).map(chanceOf), 0);
  const clear = new Set(sure.filter((key) => chanceOf(key) >= bar));
  const shows = (term) => chances.has(judge.key(term)) || judge.contested.has(judge.key(term));
  const parents = new Set(factorsOf(judge.best.terms.filter(shows)).map(String));
  const kept = judge.best.terms.filter((term) => shows(term) || parents.has(String(term)));
  let model = kept.length === judge.best.terms.length ? judge.best : new ModelFit(experiment, kept);
  if (experiment.noNoise) {
    const leading = leadingFactors(evidence.classical.shares);
    model = new ModelFit(experiment, inOrder(leading.map((factor) => [factor])));
  }
  model = withWholeSurface(
    withTerms(
      model,
      [...clear].map((key) => judge.named(key)),
    ),
  );
  const [terms, listed] = [new Map(model.terms.map((term) => [judge.key(term), term])), []];
  for (const [key, probability] of chances) {
    const [term, contrast] = [terms.get(key) ?? judge.named(key), judge.contrasts.get(key) ?? null];
    const estimate = terms.has(key) ? model.ofTerm(term) : model.ifAdded(term);
    if (!estimate) continue;
    listed.push({ term, clear: clear.has(key), weight: estimate.value, probability, contrast });
  }
  listed.sort(
    (a, b) =>
      b.clear - a.clear ||
      roundedSize(b.weight) - roundedSize(a.weight) ||
      a.term.length - b.term.length ||
      compare(a.term, b.term),
  );
  const clearTerms = listed.filter((item) => item.clear).map(({ term }) => term);
  return { listed, model, chances: judge.chances, clear: clearTerms };
}

/** Add those of the terms to a model that it lacks and can estimate. */
function withTerms(model, terms) {
  for (const term of terms) {
    if (!model.has(term) && model.freedom > 1 && model.ifAdded(term)) {
      model = new ModelFit(model.experiment, inOrder([...model.terms, term]));
    }
  }
  return model;
}

/** Add the main effects and pairs of the factors with squares, which place the summit. */
function withWholeSurface(model) {
  const curved = model.terms.filter(isSquare).map(([factor]) => factor);
  return withTerms(model, [...curved.map((factor) => [factor]), ...pairsOf(curved)]);
}

/** Return the most that a p-value makes of prior odds of one against so many. */
const chanceByTest = (p, against) => 1 / (1 - against * Math.E * p * Math.log(p));

/** A judge decides on each contrast, which it knows by the key that its aliases share. */
class Judge {
  constructor(experiment, { classical: tests, models, best, rivals }) {
    Object.assign(this, {
      tests,
      models,
      best,
      rivals,
      key: (term) => experiment.aliases.key(term),
    });
    this.inBest = new Map(this.best.terms.map((term) => [this.key(term), term]));
    const met = new Map();
    for (const { terms, probability } of models) {
      for (const term of terms) {
        const name = String(term);
        if (!met.has(name)) met.set(name, { term, chance: 0 });
        met.get(name).chance = Math.min(met.get(name).chance + probability, 1);
      }
    }
    this.chances = new Map([...met].map(([name, { chance }]) => [name, chance]));
    [this.shares, this.likeliest] = [new Map(), new Map()];
    const ranked = [...met.values()].sort((a, b) => rounded(b.chance, 6) - rounded(a.chance, 6));
    for (const { term, chance } of ranked) {
      const key = this.key(term);
      this.shares.set(key, Math.min((this.shares.get(key) ?? 0) + chance, 1));
      if (!this.likeliest.has(key)) this.likeliest.set(key, term);
    }
    const contrasts = [...tests.contrasts.values()].reverse();
    this.contrasts = new Map(contrasts.map(({ term }) => [this.key(term), term]));
    this.contested = new Set(rivals.flatMap((r) => [...r.disputed, ...r.instead]).map(this.key));
    for (const [key, chance] of tests.exact ? this.#byExactTests() : this.#byLenth()) {
      const [gain, name] = [chance - (this.shares.get(key) ?? 0), String(this.named(key))];
      if (gain > 0) {
        this.shares.set(key, chance);
        this.chances.set(name, (this.chances.get(name) ?? 0) + gain); // its aliases keep their part
      }
    }
  }

  named(key) {
    return this.inBest.get(key) ?? this.likeliest.get(key) ?? this.contrasts.get(key);
  }

  /** Return the probability of a term or an alias. Against a rival, the odds are even. */
  probability(key) {
    const share = this.shares.get(key);
    return this.contested.has(key) ? Math.min(share, 1 / 2) : share;
  }

  #undisputed(test) {
    return [...this.shares.keys()].filter(
      (k) => test(this.shares.get(k)) && !this.contested.has(k),
    );
  }

  /** List the undisputed contrasts that are probable enough, if one passes a higher limit. */
  sure() {
    const found = this.#undisputed((share) => share >= RULES.further_probability).filter(
      (k) => !this.inBest.has(k) || this.#pInModel(k) * this.best.freedom <= RULES.level_in_model,
    );
    const first = found.some((key) => this.shares.get(key) >= RULES.first_probability);
    return first || this.rivals.length ? found : [];
  }

  /** List the possible contrasts. Beside rivals, none is less likely active than not. */
  possible() {
    const held = this.rivals.map(({ model }) => new Set(model.terms.map(this.key)));
    const isHeld = (key) => this.contested.has(key) && held.every((own) => own.has(key));
    const found = new Set([
      ...[...this.inBest.keys()].filter(isHeld),
      ...this.#undisputed((share) => rounded(share, 6) > 1 / 2).filter(
        (key) => this.shares.get(key) >= RULES.first_probability || this.#passes(key, LEVEL),
      ),
    ]);
    if (this.rivals.length) return [...found];
    const others = countOf(
      new Map([...this.inBest, ...this.contrasts]).keys(),
      (key) => !found.has(key),
    );
    const level = Math.min(LEVEL, RULES.false_possible / others);
    const unlikely = this.#undisputed((p) => rounded(p, 6) > LIFT && rounded(p, 6) <= 1 / 2);
    return [...found, ...unlikely.filter((key) => this.#passes(key, level))];
  }

  /** Tell whether a contrast passes its test beside the best model, or on pure error. */
  #passes(key, level) {
    return (this.tests.repeated && this.#pInTable(key) <= level) || this.#pInModel(key) <= level;
  }

  /** Yield the undisputed contrasts that pass both tests, with their p-values and peers. */
  *#significant() {
    const orders = [...tally([...this.contrasts.values()].map((term) => term.length))];
    for (const [key, term] of this.contrasts) {
      const p = this.contested.has(key) ? 1 : Math.max(this.#pInTable(key), 1e-300);
      if (p < LEVEL && this.#pInModel(key) < LEVEL) {
        yield [key, p, sum(orders.map(([order, count]) => (order <= term.length ? count : 0)))];
      }
    }
  }

  /** Yield the probabilities that tests on repeated runs or on residuals give. */
  *#byExactTests() {
    const misfit = this.tests.repeated && this.best.lackOfFit(this.tests.noise);
    const doubted = misfit && misfit.p_value < constants("doubts").lack_of_fit_level;
    for (const [key, p, peers] of this.#significant()) {
      yield [key, chanceByTest(doubted ? Math.max(p, this.#pInModel(key)) : p, peers)];
    }
  }

  /** Yield the probabilities of the contrasts that Lenth's test confirms. */
  *#byLenth() {
    for (const [key, p, peers] of this.#significant()) {
      if (rounded(this.shares.get(key) ?? 0, 6) > 1 / 2 && peers * p < LEVEL) {
        yield [key, chanceByTest(peers * p, 1) * (1 - this.#shareOfMimics(key))];
      }
    }
  }

  /** Return the probability that partly aliased terms stand in a contrast's place. */
  #shareOfMimics(key) {
    const { columns } = this.best.experiment;
    const own = columns(this.named(key)).map(centred);
    const overlaps = (column) => own.some((other) => Math.abs(dot(column, other)) > ORTHOGONAL);
    const mimics = (term) => !this.inBest.has(this.key(term)) && columns(term).some(overlaps);
    const without = this.models.filter(({ terms }) => terms.every((t) => this.key(t) !== key));
    return sum(without.filter(({ terms }) => terms.some(mimics)).map((model) => model.probability));
  }

  #estimate(key) {
    const term = this.named(key);
    return this.inBest.has(key) ? this.best.ofTerm(term) : this.best.ifAdded(term);
  }

  /** Return a contrast's p-value on what the best model leaves. */
  #pInModel(key) {
    return this.best.pOf(this.#estimate(key), { added: !this.inBest.has(key) });
  }

  /** Return the larger p-value on the table's noise: in it, or beside the best model. */
  #pInTable(key) {
    const { noise, contrasts } = this.tests;
    if (!noise || !this.contrasts.has(key)) return 1;
    const sigma = Math.max(noise.sigma, this.best.experiment.rounding);
    const p = contrasts.get(String(this.contrasts.get(key))).p(sigma, noise.freedom);
    return p > LEVEL ? p : Math.max(p, this.#estimate(key)?.p(sigma, noise.freedom) ?? 1);
  }
}

/** Return the size of a main effect that may well have been missed, if all else is noise. */
export function missable(experiment, { classical: tests }) {
  const empty = new ModelFit(experiment, []);
  const mains = [...tests.contrasts.values()].filter(({ term }) => term.length === 1);
  const noises = [{ sigma: empty.sigma, freedom: Math.max(empty.freedom - 1, 1) }];
  if (tests.exact) noises.push(tests.noise);
  if (!mains.length) return null;
  const level = RULES.missed_level / tests.contrasts.size;
  const sizes = noises.map(
    ({ sigma, freedom }) => sigma * (criticalT(freedom, level) + RULES.power_margin),
  );
  return 2 * median(mains.map(({ error }) => error)) * Math.min(...sizes);
}
