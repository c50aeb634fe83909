// A rival of the best model has other terms in place of some of its own, and fits as well. It has its
// fitted `model`, the `disputed` terms that it does without, and those that it has `instead`.

import { constants } from "../../common.js";
import { ModelFit } from "../model/model-fit.js";
import { distinct, factorsOf, inOrder } from "../model/terms.js";
import { countOf } from "../../builtins/collections.js";
import { combinations, first, rounded, smallest, sum } from "../../builtins/vectors.js";
import { contenders } from "./contenders.js";
import { mainsOf } from "./prior.js";

const [RULES, SHOWN] = [constants("verdicts"), constants("findings")];
const LEVEL = constants("classical").level;

const setOf = (terms) => new Set(terms.map(String));

/**
 * Return the rivals that are worth naming, and the further ones that dispute nothing new. `found`
 * holds all models that the search met, and `inFull` gives their terms as in `models`.
 */
export function rivalsOf(best, models, found, inFull) {
  const [experiment, rivals, further] = [best.experiment, [], []];
  const [strict, disputed, offered] = [LEVEL / experiment.factors.length, new Set(), new Set()];
  const key = (term) => experiment.aliases.key(term);
  let met;

  /** Return the probability of any of these terms or their aliases. */
  function chance(terms) {
    met ??= distinct(models.flatMap((model) => model.terms)).map((term) => [term, key(term)]);
    const keys = new Set(terms.map(key));
    const alike = setOf(met.filter(([, own]) => keys.has(own)).map(([term]) => term));
    return sum(models.map((m) => (m.terms.some((t) => alike.has(String(t))) ? m.probability : 0)));
  }
  const alreadyDisputed = (terms) => terms.every((term) => disputed.has(String(term)));
  function adds(lost, added) {
    const other = !added.some((t) => offered.has(String(t))) && rivals.length <= SHOWN.most_rivals;
    return other || !alreadyDisputed(lost);
  }
  const spared = (model, terms) =>
    terms.filter((term) => model.pOf(model.ifAdded(term), { added: true }) > strict);

  const parents = factorsOf(best.terms.filter((term) => term.length > 1));
  const weak = setOf(parents.filter((factor) => rounded(chance([[factor]]), 6) <= 1 / 2));
  const most = rare(best.terms.filter((term) => !weak.has(String(term))));
  const plausible = (terms) => rare(terms).every((count, kind) => count <= most[kind]);
  const tried = [
    ...withWholeTriples(experiment, best),
    ...contenders(experiment, found, inFull, plausible),
    ...[...withAliases(experiment, best.terms)].filter(plausible),
  ];
  for (const terms of first(tried, Math.floor(RULES.rival_work / (best.terms.length + 1)))) {
    const own = setOf(terms);
    let lost = best.terms.filter((term) => !own.has(String(term)));
    let added = terms.filter((term) => !best.has(term));
    const model = new ModelFit(experiment, terms);
    if (added.some((term) => model.pOf(model.ofTerm(term)) > strict)) continue;
    [lost, added] = [spared(model, lost), spared(best, added)];
    if (!lost.length || !added.length) continue;
    if (adds(lost, added) && chance([...lost, ...added]) >= RULES.first_probability) {
      rivals.push({ model, disputed: lost, instead: added });
      for (const term of lost) disputed.add(String(term));
      for (const term of added) offered.add(String(term));
    } else if (alreadyDisputed(lost)) further.push(model);
  }
  return [rivals, further];
}

/** Count the interactions with no active factor, with an idle one, and of three or more. */
function rare(terms) {
  const active = new Set(mainsOf(terms));
  const pairs = terms.filter((term) => term[0] !== term.at(-1));
  return [
    countOf(pairs, (term) => !term.some((factor) => active.has(factor))),
    countOf(pairs, (term) => !term.every((factor) => active.has(factor))),
    countOf(pairs, (term) => term.length > 2),
  ];
}

/**
 * Yield the best model with an alias for one interaction, which a screening may have missed. A few
 * aliases of each come first, in case there is no time for all.
 */
function* withAliases({ aliases }, best) {
  const [active, few] = [new Set(mainsOf(best)), SHOWN.most_rivals + 1];
  const interactions = best.filter((own) => own.length > 1).slice(0, SHOWN.most_names);
  const lists = interactions.map((term) => [term, aliases.of(term, active)]);
  for (const part of [[0, few], [few]]) {
    for (const [term, all] of lists) {
      for (const alias of all.slice(...part)) {
        yield inOrder(best.map((own) => (own === term ? alias : own)));
      }
    }
  }
}

/** Yield the best model with all interactions of three of its factors in place of aliases. */
function* withWholeTriples({ aliases }, best) {
  const keys = new Set(best.terms.map((term) => aliases.key(term)));
  for (const triple of combinations(mainsOf(best.terms).slice(0, SHOWN.most_names), 3)) {
    const own = new Map([triple, ...combinations(triple, 2)].map((t) => [aliases.key(t), t]));
    if (own.size === 4 && [...own.keys()].every((key) => keys.has(key)) && !best.has(triple)) {
      yield inOrder(best.terms.map((term) => own.get(aliases.key(term)) ?? term));
    }
  }
}

/** Give each rival the best model's probability, and raise the models nearest to it alike. */
export function onEqualTerms(models, rivals) {
  if (!rivals.length) return models;
  const [top, idOf] = [models[0].probability, (terms) => terms.join(" ")];
  const known = new Map(models.map(({ terms, probability }) => [idOf(terms), probability]));
  const leaders = [models[0].terms, ...rivals.map(({ model }) => model.terms)];
  const gains = leaders.map((terms) => top / (known.get(idOf(terms)) ?? top));
  const [sets, ids] = [leaders.map(setOf), new Set(leaders.map(idOf))];
  const others = models
    .filter(({ terms }) => !ids.has(idOf(terms)))
    .map(({ terms, probability }) => {
      const apart = sets.map((own) => own.size - 2 * countOf(terms, (t) => own.has(String(t))));
      return { terms, weight: Math.min(probability * gains[apart.indexOf(smallest(apart))], top) };
    });
  const all = [...leaders.map((terms) => ({ terms, weight: top })), ...others];
  const total = sum(all.map(({ weight }) => weight));
  return all
    .sort((a, b) => rounded(b.weight / top, 9) - rounded(a.weight / top, 9))
    .map(({ terms, weight }) => ({ terms, probability: weight / total }));
}
