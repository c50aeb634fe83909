// These sentences give the findings in plain words, with the user's names, levels and units.

import { constants, say } from "../../common.js";
import { forShell } from "../../reading/response.js";
import { answerSections } from "./answer-words.js";
import { doubtText, doubtWords } from "../doubts/shared/raising.js";
import { significantButUnlisted } from "../findings/unlisted.js";
import { EffectWriter } from "./effect-words.js";
import { extremeText } from "./extreme-words.js";
import { ranking } from "./share-words.js";
import { blockText } from "./support-words.js";
import {
  factorsText,
  joined,
  keyOf,
  percent,
  pText,
  sameTerms,
  termsText,
  termText,
} from "./wording.js";

const [SHOWN, LEVEL] = [constants("findings"), constants("classical").level];

/** Return the sentences under the headings that have any. The page shows no `flags`. */
export function sections(findings, { flags = true } = {}) {
  const writer = new Writer(findings, flags);
  const parts = [
    [
      say("doubts.heading"),
      findings.doubts.map((doubt) => doubtText(doubtWords(findings, doubt), flags)),
    ],
    [
      say("findings.heading_matters"),
      [...(findings.no_noise ? ranking(findings) : writer.whatMatters())],
    ],
    [say("findings.heading_settings"), [...writer.bestSettings()]],
    [say("findings.heading_open"), [...writer.whatIsOpen()]],
    [say("findings.heading_next"), [...writer.whatNext()]],
    ...answerSections(findings, flags),
  ];
  return Object.fromEntries(parts.filter(([, lines]) => lines.length));
}

/** Return the runs of the advised follow-up, or 0 if there are no rivals. */
export const followUpSize = ({ either }) => (either.length < 3 ? 2 * either.length : 8);

const termsOf = (items) => items.map(({ term }) => term);

class Writer {
  constructor(findings, flags) {
    Object.assign(this, { findings, flags, name: findings.response, terms: findings.terms });
    this.clear = this.terms.filter(({ verdict }) => verdict === "clear");
    this.either = findings.either;
    this.disputed = this.either[0] ?? [];
    const disputed = new Set(this.disputed.map(keyOf));
    this.possible = this.terms.slice(this.clear.length).filter((i) => !disputed.has(keyOf(i.term)));
    this.headline = new Set(termsOf(this.clear).flat());
    this.effects = new EffectWriter(findings);
    this.crowded = findings.shares.unlisted > 1 / 2;
    this.manyFactors = findings.factors.length >= SHOWN.many_factors;
    const listed = new Set([...termsOf(this.terms), ...this.either.flat()].flat());
    this.unlisted = findings.factors.filter(({ name }) => !listed.has(name));
    this.doubtful = this.unlisted.filter(({ probability }) => probability >= SHOWN.worth_naming);
    this.decisive = findings.doubts.some(({ terms }) => !sameTerms(terms, termsOf(this.clear)));
    const p = findings.curvature?.p_value ?? 1;
    this.curved = p < LEVEL ? p : null;
  }

  *whatMatters() {
    const { name, clear, possible } = this;
    if (clear.length) {
      const factors = factorsText(this.findings, termsOf(clear));
      const others = this.disputed.flat().some((factor) => !this.headline.has(factor));
      yield say(others ? "findings.active_and_others" : "findings.active_factors", {
        name,
        factors,
      });
    } else if (this.either.length) yield say("findings.only_rivals", { name });
    else {
      const text = say(this.decisive ? "findings.nothing_clear_yet" : "findings.nothing_clear", {
        name,
      });
      const size = this.findings.missable;
      yield size ? `${text} ${this.effects.missable(size)}` : text;
    }
    yield* clear.slice(0, SHOWN.most_sentences).map((item) => this.effects.clear(item));
    const more = termsOf(clear.slice(SHOWN.most_sentences));
    if (more.length)
      yield say("findings.more_clear", { count: more.length, terms: termsText(more) });
    yield* this.#either();
    if (possible.length) {
      const texts = possible.map((item) => this.effects.possible(item, this.#inHeadline(item)));
      yield say("findings.possible", { terms: joined(texts, SHOWN.most_sentences) });
    }
  }

  /** Tell whether this is the main effect of a factor that is in a clear interaction. */
  #inHeadline({ term }) {
    return term.length === 1 && this.headline.has(term[0]);
  }

  /** Name the first rival, and further ones while the sentence stays short. */
  *#either() {
    if (!this.either.length) return;
    const named = this.either.slice(0, SHOWN.most_rivals + 1);
    while (named.length > 2 && named.flat().length > SHOWN.most_names) named.pop();
    const [first, ...rest] = named.map((own) => termsText(own));
    if (this.either.length > named.length) rest.push(say("findings.yet_others"));
    const others = rest.map((terms) => say("findings.or", { terms })).join("");
    yield say("findings.either", { count: this.disputed.length, terms: first, others });
  }

  *bestSettings() {
    const { fit, effects, no_noise: noNoise } = this.findings;
    if (!fit.highest || !fit.lowest) return;
    // They would bury the ranking; a goal gives them.
    if (noNoise && Object.keys(fit.highest.settings).length > SHOWN.most_names) return;
    yield extremeText(this.findings, fit.highest, true);
    yield extremeText(this.findings, fit.lowest, false);
    if (fit.chosen && !fit.freedom) return;
    const last = [
      say(noNoise ? "findings.intervals_of_simulator" : "findings.intervals_assume_model"),
      ...blockText(this.findings),
    ];
    const fitted = new Set(termsOf(fit.estimates).map(keyOf));
    const unsure = this.possible.filter((i) => fitted.has(keyOf(i.term)) && !this.#inHeadline(i));
    if (unsure.length && !noNoise)
      last.push(say("findings.model_holds_possible", { terms: termsText(termsOf(unsure)) }));
    const estimable = effects.every(({ effect, p_value: p }) => (effect ?? p) !== null);
    const open = [this.possible, this.doubtful, this.either].some((items) => items.length);
    const unsettled = open || this.decisive || this.crowded;
    const shown = significantButUnlisted(this.findings).flat();
    const idle = this.unlisted.length && !this.unlisted.some(({ name }) => shown.includes(name));
    if (idle && !noNoise && estimable && !unsettled && !fit.chosen)
      last.push(say("findings.others_idle"));
    yield last.join(" ");
  }

  *whatIsOpen() {
    if (this.findings.no_noise) return yield* this.#either();
    yield* this.#aliases();
    if (this.crowded && (this.clear.length || this.manyFactors))
      yield say("findings.crowded", { share: percent(this.findings.shares.unlisted) });
    if (this.doubtful.length) {
      const texts = this.doubtful.map((f) => `${f.name} (${percent(f.probability)})`);
      yield say("findings.doubtful_factors", { factors: joined(texts) });
    }
    if (this.curved !== null) {
      const above = this.findings.curvature.difference > 0;
      yield say(above ? "findings.centre_above" : "findings.centre_below", {
        name: this.name,
        p: pText(this.curved),
      });
    }
  }

  /** Name the aliases that are too implausible to be rivals. */
  *#aliases() {
    const aliased = [...this.clear, ...this.possible].filter(({ aliases }) => aliases.length);
    const texts = aliased.slice(0, SHOWN.most_aliased).map(({ term, aliases }) => {
      const others = joined(aliases.map(termText), SHOWN.most_aliases);
      return say("findings.alias", { term: termText(term), others });
    });
    const count = aliased.length - texts.length;
    if (count) texts.push(say("findings.more_aliased", { count }));
    if (texts.length) yield say("findings.aliases", { aliases: texts.join("; ") });
  }

  *whatNext() {
    const { doubts, fold, fit, noise, no_noise: noNoise } = this.findings;
    const rows = doubts.flatMap((doubt) => doubt.rows.map(String));
    if (noNoise) return yield* [say("findings.next_without_noise"), ...this.#toPartTerms()];
    if (rows.length)
      yield say("findings.next_when_outlier", { count: rows.length, rows: joined(rows) });
    else if (this.decisive) yield say("findings.next_when_doubt");
    else if (this.either.length || fold) yield* this.#toPartTerms();
    else if (this.clear.length) yield say("findings.next_when_sure");
    else if (this.possible.length) {
      const factors = factorsText(this.findings, termsOf(this.possible));
      yield say("findings.next_when_possible", { factors });
    } else yield say("findings.next_when_nothing");
    const exact = fit.freedom && fit.r_squared > 1 - 1e-9;
    if (noise?.source !== "pure error" && (exact || (this.crowded && this.manyFactors)))
      yield say("findings.next_when_simulator");
    if (this.curved !== null) yield this.#withFlag(say("findings.next_when_curved"), "--axial");
  }

  *#toPartTerms() {
    const [{ fold }, runs] = [this.findings, followUpSize(this.findings)];
    if (runs)
      yield this.#withFlag(say("findings.next_when_rivals", { runs }), `--follow-up ${runs}`);
    if (!fold) return;
    const text = say("findings.next_when_fold", {
      runs: fold.runs,
      factor: fold.factor ?? say("findings.all_factors"),
      term: termText(fold.term),
      alias: termText(fold.alias),
    });
    yield this.#withFlag(text, `--fold ${forShell(fold.factor ?? "all")}`);
  }

  #withFlag(text, flag) {
    return this.flags ? `${text} ${say("doubts.flag", { flag: `${flag} -o next.csv` })}` : text;
  }
}
