// The settings at which a column's runs were made, however many they are. settings.py has the fields.

import { constants } from "../../common.js";
import { notationOf, unitOf } from "./level-kinds.js";
import { inOrder, plainText } from "./meaning.js";
import { figure } from "./figures.js";
import {
  ascending,
  best,
  between,
  countOf,
  distinct,
  largest,
  placesOf,
  smallest,
  sum,
} from "../../builtins/collections.js";

const [RULES, MOST_LEVELS] = [constants("several"), constants("reading").most_levels];

class Settings {
  /** `groups` holds the column's values of each setting. */
  constructor(column, groups, values, amounts, measured) {
    const places = new Map(groups.flatMap((group, place) => group.map((value) => [value, place])));
    const runs = column.values().map((value) => places.get(value) ?? -1);
    Object.assign(this, { values, runs, amounts, measured });
    /** The number of each setting; empty if they are categories. */
    this.numbers = amounts ? values.map((value) => amounts.get(value)) : [];
  }

  /** A copy in which one run has another setting. */
  mended(run, place) {
    return Object.assign(Object.create(this), { runs: this.runs.with(run, place) });
  }

  counts(part = this.runs.keys()) {
    const counts = this.values.map(() => 0);
    for (const run of part) if (this.runs[run] >= 0) counts[this.runs[run]]++;
    return counts;
  }

  /**
   * For each setting its own place, or that of the setting which its one run just missed. Only a few
   * runs can have missed. Of two single runs, that with a mirror image is on target.
   */
  get targets() {
    const [{ numbers }, counts] = [this, this.counts()];
    const [targets, gap] = [[...counts.keys()], (place) => numbers[place] - numbers[place - 1]];
    const mirrored = (place) => numbers.includes(numbers[0] + numbers.at(-1) - numbers[place]);
    let misses = fewRuns(this.runs.length);
    for (const upper of between(1, numbers.length).sort((a, b) => gap(a) - gap(b))) {
      if (!misses || gap(upper) > RULES.pair_spread * (numbers.at(-1) - numbers[0])) break;
      const [off, on] = [upper - 1, upper].sort(
        (a, b) => counts[a] - counts[b] || mirrored(a) - mirrored(b),
      );
      const alone = counts[off] === 1 && countOf(targets, (place) => place === off) === 1;
      if (alone && targets[on] === on) [targets[off], misses] = [on, misses - 1];
    }
    return targets;
  }

  /** The settings with each run that just missed counted at its target. */
  onTarget() {
    const { targets } = this;
    const kept = ascending(distinct(targets));
    const only = (items) => items.filter((_, place) => targets[place] === place);
    return Object.assign(Object.create(this), {
      runs: this.runs.map((place) => kept.indexOf(targets[place])),
      values: only(this.values),
      numbers: only(this.numbers),
    });
  }

  aimedCounts() {
    const [totals, { targets }] = [this.values.map(() => 0), this];
    this.counts().forEach((count, place) => (totals[targets[place]] += count));
    return totals;
  }

  /** The places of the settings that are repeated; none unless they cover nearly all runs. */
  get usual() {
    const counts = this.aimedCounts();
    const [used, lone] = [placesOf(counts.map((n) => n > 1)), countOf(counts, (n) => n === 1)];
    return used.length > 1 && lone <= mostLone(this.runs.length) ? used : [];
  }

  /** The places of the low and the high level: the outermost, but for axial and single runs. */
  get factorialLevels() {
    const [counts, { usual }] = [this.aimedCounts(), this];
    const used = usual.length ? usual : [...counts.keys()];
    const sizes = used.map((place) => counts[place]);
    const axial = used.length > 4 && 2 * sizes[0] <= sizes[1] && 2 * sizes.at(-1) <= sizes.at(-2);
    return axial ? [used[1], used.at(-2)] : [used[0], used.at(-1)];
  }
}

const slices = (items, starts) => starts.map((start, i) => items.slice(start, starts[i + 1]));

/**
 * The column's settings. `asNames` takes numbers for categories too. `asPlanned` counts a few runs
 * that are off target at the setting that they missed.
 */
export function settingsOf(column, { asNames = false, asPlanned = false } = {}) {
  const amounts = asNames ? null : amountsOf(column);
  const values = amounts ? [...amounts.keys()] : inOrder([...column.counts.keys()]);
  const exact = () =>
    new Settings(
      column,
      values.map((value) => [value]),
      values,
      amounts,
      false,
    );
  if (!amounts) return exact();
  const countsOf = (group) => group.map((value) => column.counts.get(value));
  const counts = countsOf(values);
  const groups = slices(
    values,
    gathered(new Map(values.map((v, i) => [amounts.get(v), counts[i]]))),
  );
  // A few runs beside a setting that the others hit exactly were made off target.
  const beside = sum(groups.map(countsOf).map((own) => sum(own) - largest(own)));
  const even = distinct(counts).length === 1 && smallest(counts) > 1;
  const listed =
    column.sheetFactor && countOf(counts, (n) => n === 1) <= mostLone(column.codes.length);
  const few = beside <= fewRuns(column.codes.length);
  if (listed || (few && !(asPlanned && beside > 1)) || even) {
    return asPlanned ? exact().onTarget() : exact();
  }
  const medians = groups.map((group) => {
    let below = (sum(countsOf(group)) - 1) >> 1;
    return group.find((value) => (below -= column.counts.get(value)) < 0);
  });
  return new Settings(column, groups, medians, amounts, !few);
}

/** How many runs may be lost, mistyped or off target, and leave a design what it is. */
export const fewRuns = (runs) => Math.max(1, Math.floor(runs / RULES.runs_per_mishap));

/** How many settings may stand once: two axial ones, slips, and one that lost its other run. */
export const mostLone = (runs) => 3 + fewRuns(runs);

/** The number of each value, ascending; null unless all cells but at most one hold numbers. */
export function amountsOf(column) {
  const texts = numbersAmong(column);
  const others = column.filled - sum([...texts.keys()].map((value) => column.counts.get(value)));
  const notation =
    others < 2 && texts.size > 1 && notationOf([...texts.values()], column.grid.separator);
  if (!notation) return null;
  return new Map(
    [...texts.keys()].map((v, i) => [v, notation.values[i]]).sort((a, b) => a[1] - b[1]),
  );
}

/** The column's levels that are figures of its commonest unit, each with its text. */
function numbersAmong(column) {
  const units = new Map([["", new Map()]]);
  for (const [value, text] of column.levelTexts) {
    const found = figure(plainText(text));
    if (!found && value !== "-" && value !== "+") continue;
    const unit = found ? unitOf(found) : "";
    units.set(unit, (units.get(unit) ?? new Map()).set(value, text));
  }
  return best([...units.values()], ({ size }) => size);
}

/**
 * Where each of a few tight groups starts among the ascending numbers; or nowhere.
 * Two groups may be single runs, as axial runs are.
 */
export function gathered(counts) {
  const [numbers, total] = [ascending(counts.keys()), sum(counts.values())];
  const gap = (place) => numbers[place] - numbers[place - 1];
  const widest = between(1, numbers.length).sort((a, b) => gap(b) - gap(a));
  for (const [index, last] of widest.slice(0, MOST_LEVELS - 1).entries()) {
    const starts = [0, ...ascending(widest.slice(0, index + 1))];
    const groups = slices(numbers, starts);
    const spread = largest(groups.map((group) => group.at(-1) - group[0]));
    const lone = countOf(groups, (group) => group.length === 1 && counts.get(group[0]) === 1);
    const large = total >= RULES.runs_per_setting * groups.length;
    const tight = spread <= (large ? RULES.setting_spread : RULES.pair_spread) * gap(last);
    if (tight && lone <= Math.min(2, groups.length - 2)) return starts;
  }
  return [];
}

/** Whether a number lies in the middle of two others, allowing for its having been rounded. */
export const isHalfway = (low, middle, high) =>
  Math.abs(2 * middle - low - high) <= RULES.off_middle * (high - low);
