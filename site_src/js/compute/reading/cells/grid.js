// The cells of a file, whatever its format. A row is {number, cells}, numbered as the user finds it.

import { constants, say } from "../../common.js";
import { isMissing, level } from "./meaning.js";
import { requireRoomOnPage, requireSize } from "../formats/limits.js";
import { between, largest } from "../../builtins/collections.js";

const READING = constants("reading");
/** The apostrophe that a CSV puts before text which a spreadsheet would otherwise run. */
const FORMULA_MARK = new RegExp(`^'(?=${constants("levels").formula_start})`);

/** A function that gives each trimmed text the next number, and adds it to `texts`. */
function numbering(texts) {
  const codes = new Map([["", 0]]);
  return function codeOf(text = "") {
    if (!codes.has(text)) {
      if (codes.size > READING.max_texts) {
        const most = READING.max_texts.toLocaleString("en");
        throw new Error(say("reading.too_many_texts", { most }));
      }
      const bare = text.trim().replace(FORMULA_MARK, "");
      codes.set(text, text === bare ? texts.push(text) - 1 : codeOf(bare));
    }
    return codes.get(text);
  };
}

/** The rows that are not empty, with each cell as the number of its trimmed text. */
export class Grid {
  #levels;
  #meanings;

  /** If it is `turned`, its rows are the file's columns. Only a text has a `separator`. */
  constructor(rows, { turned = false, separator = null } = {}) {
    Object.assign(this, { turned, separator, texts: [""], numbers: [] });
    const [codeOf, kept] = [numbering(this.texts), []];
    let size = 0;
    for (const { number, cells } of rows) {
      const row = Int32Array.from(cells, (cell) => codeOf(cell));
      const length = row.findLastIndex(Boolean) + 1;
      if (!length) continue;
      this.numbers.push(number);
      requireSize(kept.push(row.slice(0, length)), length, { spare: true });
      requireRoomOnPage({ cells: (size += length) });
    }
    this.length = kept.length;
    this.lengths = kept.map((row) => row.length);
    this.width = largest(this.lengths, 0);
    if (this.width * kept.length > 2 * size + READING.max_empty_cells) {
      const row = this.numbers[this.lengths.indexOf(this.width)];
      throw new Error(say("reading.far_cell", { row, column: this.width.toLocaleString("en") }));
    }
    this.codes = kept.map((row) => {
      const padded = new Int32Array(this.width);
      padded.set(row);
      return padded;
    });
  }

  cells(index) {
    return Array.from(this.codes[index].subarray(0, this.lengths[index]), (c) => this.texts[c]);
  }

  /** What each cell of a row means, up to the grid's width. */
  values(index) {
    return Array.from(this.codes[index], (code) => this.levels[code]);
  }

  /** The stretches of columns between those that are empty in these rows. */
  panels(rows) {
    const [lines, panels] = [this.codes.slice(rows[0], rows.at(-1) + 1), []];
    for (let column = 0; column < this.width; column++) {
      if (!lines.some((line) => line[column])) continue;
      if (panels.at(-1)?.stop === column) panels.at(-1).stop++;
      else panels.push({ start: column, stop: column + 1 });
    }
    return panels;
  }

  rows(indices = between(0, this.length)) {
    return indices.map((index) => ({ number: this.numbers[index], cells: this.cells(index) }));
  }

  /** What each text means. */
  get levels() {
    return (this.#levels ??= this.texts.map(level));
  }

  /** For each text, the first text that means the same; 0 if it means that a cell is empty. */
  get meanings() {
    if (this.#meanings) return this.#meanings;
    const first = new Map();
    return (this.#meanings = this.levels.map((value, code) => {
      if (!first.has(value)) first.set(value, isMissing(value) ? 0 : code);
      return first.get(value);
    }));
  }
}

/** Ascending numbers as "1-3, 7"; a long list is cut short. */
export function spans(numbers) {
  const parts = [];
  for (const number of numbers) {
    if (parts.at(-1)?.at(-1) === number - 1) parts.at(-1)[1] = number;
    else if (parts.at(-1)?.at(-1) !== number) parts.push([number]);
  }
  const texts = parts.slice(0, READING.most_spans).map((part) => part.join("-"));
  const shown = texts.join(", ");
  if (parts.length <= READING.most_spans) return shown;
  return say("reading.more_spans", { shown, last: numbers.at(-1) });
}

export const leftOutNote = (numbers) =>
  say("reading.rows_left_out", { count: numbers.length, rows: spans(numbers) });
