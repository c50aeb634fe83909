// What a model predicts at the user's settings.

import { constants, say } from "../../common.js";
import { placeOf, spellings } from "./formula.js";
import { SCALES } from "../model/scales.js";
import { factorsOf } from "../model/terms.js";
import { interpolated, outside } from "./support.js";
import { joined } from "../report/wording.js";

const RULES = constants("questions");

/** The user's settings as texts under the factors' own names, and as a number for each factor. */
export function settingsIn(given, { experiment: { factors, table }, terms }) {
  const [texts, settings] = [new Map(), factors.map(() => NaN)];
  for (const [key, value] of typeof given === "string"
    ? pairs(given, factors)
    : Object.entries(given)) {
    const place = placeOf(key, factors);
    const [{ name }, text] = [factors[place], String(value).trim()];
    if (texts.has(name)) throw new Error(say("questions.set_twice", { name }));
    texts.set(name, text);
    settings[place] = factors[place].setting(text);
    if (Math.abs(settings[place]) > RULES.furthest)
      throw new Error(say("questions.too_far", { name, text }));
  }
  const unset = factorsOf(terms)
    .map((f) => factors[f])
    .filter(({ name }) => !texts.has(name));
  if (unset.length) {
    const [names, example] = [
      joined(unset.map(({ name }) => name)),
      `${unset[0].name}=${unset[0].high}`,
    ];
    throw new Error(say("questions.unset", { response: table.name, names, example }));
  }
  return { texts: Object.fromEntries(texts), settings };
}

/** The predicted result at these settings, with its intervals and whether it is supported. */
export function prediction(support, { texts, settings }) {
  const [{ model, experiment }, objection] = [support, support.objection(settings)];
  const ordered = (ends) => (SCALES.get(experiment.scale).direction > 0 ? ends : ends.toReversed());
  const own = (ends) => ends && ordered(ends).map((end) => experiment.inOwnUnits(end));
  return {
    settings: texts,
    predicted: experiment.inOwnUnits(model.predicted(settings)),
    interval: own(model.interval(settings)),
    next_run: own(model.interval(settings, { nextRun: true })),
    outside: outside(experiment, settings),
    between: interpolated(experiment, settings).length > 0,
    supported: !objection,
    objection,
  };
}

/** The names and values in a text like "A=1, B=2". The longest name that fits is taken. */
function pairs(text, factors) {
  const names = [...spellings(factors).keys()]
    .sort((one, two) => two.length - one.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const pattern = RULES.setting.split("NAME").join(names.join("|"));
  const found = [...text.matchAll(new RegExp(pattern, "gis"))];
  if (found[0]?.index !== 0) throw new Error(say("questions.bad_settings", { text }));
  return found.map((match) => match.slice(1));
}
