// Each kind of factor turns its settings into contrast columns, and into text and back.

import { range } from "../../maths/bits.js";
import { constants, say } from "../../common.js";
import { plainText } from "../../reading/cells/meaning.js";
import { nearest } from "../../reading/cells/spelling.js";
import { tally } from "../../builtins/collections.js";
import { fit } from "./least-squares.js";
import { ascending, largest, mean, rounded, smallest, sum } from "../../builtins/vectors.js";
import { figure, joined, typed } from "../report/wording.js";

const RULES = constants("factors");

/** This is a factor of two levels, perhaps with a centre, and the base of the other kinds. */
export class Factor {
  /** Only numbers have a `ruler`. `planned` holds the settings that the experiment was to have. */
  constructor(name, low, high, levels, settings, ruler = null, planned = [-1, 1]) {
    Object.assign(this, { name, low, high, levels, settings, ruler, planned });
    this.columns = [settings];
    this.choices = [1, -1];
    this.curves = false;
  }

  /** Return its columns' values at one setting. NaN stands for the average over the levels. */
  columnsAt(setting) {
    return [setting || 0];
  }

  get span() {
    return [Math.min(smallest(this.settings), -1), Math.max(largest(this.settings), 1)];
  }

  /** Return the setting halfway between two levels, or of more the one nearest to that. */
  get middle() {
    return this.planned.length > 2 ? this.nearestPlanned(0) : 0;
  }

  /** The planned level that lies nearest to a setting, or the lower of two as near. */
  nearestPlanned(setting) {
    const gaps = this.planned.map((level) => rounded(Math.abs(level - setting), 9));
    return this.planned[gaps.indexOf(smallest(gaps))];
  }

  text(setting) {
    if (Math.abs(setting) === 1 || !this.ruler) return setting > 0 ? this.high : this.low;
    const { middle, half, notation } = this.ruler;
    // A level that was tried keeps its spelling.
    const tried = this.levels.find((level) => Math.abs(this.setting(level) - setting) < 1e-9);
    return tried ?? notation.textOf(typed(Number(figure(middle + setting * half, half / 3))));
  }

  /** Return the setting of a level as the user types it. */
  setting(text) {
    const [place, { ruler, name }] = [placeOf(text, [this.low, this.high]), this];
    if (place >= 0) return 2 * place - 1;
    if (!ruler) throw noSuchLevel(this, text);
    const value = ruler.notation.numberOf(text);
    if (value === null)
      throw new Error(say("questions.not_a_quantity", { text, name, example: this.high }));
    return rounded((value - ruler.middle) / ruler.half, 12);
  }
}

/** A quantity has more than two numeric settings, which are used as they were recorded. */
export class Quantity extends Factor {
  constructor(...parts) {
    super(...parts);
    this.curves = showsSquare(this.settings);
  }

  /** Return the same factor with each of its numbers taken as a name. */
  asCategory() {
    const settings = ascending(new Set(this.settings));
    const levels = settings.map((setting) => this.text(setting));
    const places = this.settings.map((setting) => settings.indexOf(setting));
    return new Category(this.name, levels[0], levels.at(-1), levels, places);
  }
}

/** A category has named levels. Its columns compare each level with those before it. */
export class Category extends Factor {
  constructor(...parts) {
    super(...parts);
    this.choices = range(this.levels.length);
    const rows = this.choices.map((place) => this.columnsAt(place));
    this.columns = rows[0].map((_, column) => this.settings.map((place) => rows[place][column]));
  }

  columnsAt(place) {
    const count = this.levels.length;
    return range(Math.max(count, 2))
      .slice(1)
      .map(
        (later) =>
          (later * (place === later) - (place < later)) * Math.sqrt(count / (later * (later + 1))),
      );
  }

  text(setting) {
    return this.levels[setting];
  }

  setting(text) {
    const place = placeOf(text, this.levels);
    if (place < 0) throw noSuchLevel(this, text);
    return place;
  }
}

/** Return the factors as these runs have them. A category loses a level that has no run. */
export function factorsIn(table, runs) {
  const settings = columnsOf(runs.map((run) => table.levels[run]));
  return table.factors.map(([name, low, high], place) => {
    const [coding, own] = [table.table.codings[place], settings[place]];
    const ruler = rulerOf(coding);
    if (!coding.settings) return new Factor(name, low, high, coding.levels, own, ruler);
    if (ruler) {
      const { numbers, usual } = coding.settings;
      const planned = (usual.length ? usual.map((index) => numbers[index]) : numbers).map(
        (number) => rounded((number - ruler.middle) / ruler.half, 12),
      );
      return new Quantity(name, low, high, coding.levels, own, ruler, planned);
    }
    const kept = ascending(new Set(own));
    const levels = kept.map((index) => coding.levels[index]);
    return new Category(
      name,
      levels[0],
      levels.at(-1),
      levels,
      own.map((i) => kept.indexOf(i)),
    );
  });
}

/** Turn rows into columns. These all have one type, which keeps the arithmetic on them fast. */
function columnsOf(runs) {
  const columns = Array.from(runs[0] ?? [], () => new Float64Array(runs.length));
  runs.forEach((run, place) => {
    for (let factor = 0; factor < run.length; factor++) columns[factor][place] = run[factor];
  });
  return columns;
}

/** Tell whether runs at these coded settings can show a bend in the response. */
export function showsSquare(settings) {
  const counts = tally(settings);
  const x = settings.map((v) => (counts.get(v) > 1 ? v : Math.sign(v) * Math.round(Math.abs(v))));
  const [ones, squares] = [x.map(() => 1), x.map((value) => value * value)];
  const bend = fit([ones, x], squares).residuals.map((value) => value * value);
  return mean(bend) > RULES.least_bend && largest(bend) < RULES.lone_run * sum(bend);
}

/** Return what turns a setting into the factor's own units, or null unless those are numbers. */
function rulerOf({ notation, levels, low, high }) {
  const [start, end] = [low, high].map((text) => notation?.values[levels.indexOf(text)]);
  return start < end ? { middle: (start + end) / 2, half: (end - start) / 2, notation } : null;
}

function noSuchLevel({ name, levels }, text) {
  const listing = joined(nearest(text, levels, levels.length));
  return new Error(say("questions.no_such_level", { name, text, levels: listing }));
}

function placeOf(text, levels) {
  const folded = (level) => plainText(level).toLowerCase();
  return levels.includes(text) ? levels.indexOf(text) : levels.map(folded).indexOf(folded(text));
}
