// A run sheet is made here from a design and a list of factors.

import { aliasLines, aliasTable } from "./alias-report.js";
import { resolutionOf } from "./aliases.js";
import { headerCell, withUnit, workbookLevels } from "./cells.js";
import { placedDesign, smallerArrayLines } from "./chosen-design.js";
import { distinct } from "../builtins/collections.js";
import { constants, say } from "../common.js";
import { isMixed } from "./mixed.js";
import { interactionsText, namedInteractions } from "../analysis/questions/named-interactions.js";
import { factorsSheet, recordOf } from "../reading/own-sheet.js";
import { NoBlockingError, planAsIs, planRuns, requireSeed, settingsOf } from "./plan.js";
import { aimOf } from "../power/aim.js";
import { detectionOf } from "../power/report.js";
import { allNotes } from "../reading/factor-list/read.js";
import { choiceLines, resolutionLine } from "./sheet-report.js";
import { leftOutNotes, unitsOf } from "./sources.js";

const SHEET = constants("sheet");

/** A run sheet holds the runs of an experiment in random order, and its report. */
class RunSheet {
  /**
   * `source` is the two-level design whose columns were taken, if there is one. `smaller` holds any
   * line on a smaller array. The `report` stands between the `notes` and the `summary`.
   */
  constructor(plan, source, { units, notes, rivals, smaller, aim }) {
    const { design, options, runs } = plan;
    const listed = source?.sha256 ? source : null; // only a design of the catalog has a digest
    const resolution = resolutionOf(design, listed);
    const detection = detectionOf(plan, resolution, aim);
    const plain = say("sheet_report.seed", { seed: options.seed });
    const seed = options.arrange ? say("sheet_report.arranged", { seed: plain }) : plain;
    const summary = say("sheet_report.summary", { title: design.title, seed, runs: runs.length });
    const report = [
      ...choiceLines(plan, resolution, source, rivals),
      ...smaller,
      detection.text,
      resolutionLine(plan, resolution),
      ...aliasLines(plan, resolution),
    ];
    Object.assign(this, { plan, listed, detection, units, notes, report, seed, summary });
    this.hasAliases = resolution.value !== null && resolution.value < 5;
  }

  aliasTable() {
    return [...aliasTable(this.plan)];
  }

  /** Gives the header and the runs. `cellsOf` makes cells of a factor's levels. */
  rows(cellsOf = (levels) => levels) {
    const { factors, options, runs } = this.plan;
    const marks = (centre, block) => [
      ...(options.centres === null ? [] : [centre]),
      ...(options.blocks === null ? [] : [block]),
    ];
    const titles = SHEET.column_titles;
    const own = [titles.standard, titles.order, ...marks(titles.centre, titles.block)];
    const settings = settingsOf(this.plan).map((levels) => cellsOf(levels));
    return [
      [...own, ...factors.map(([name]) => name), titles.response],
      ...runs.map(({ standard, centre, block, codes }, index) => [
        standard,
        index + 1,
        ...marks(Number(!centre), block),
        ...settings.map((levels, factor) => levels[codes[factor]]),
        null,
      ]),
    ];
  }

  /** Gives each factor's levels by its name, with the midpoint if there are centre runs. */
  get #used() {
    const settings = settingsOf(this.plan);
    return new Map(this.plan.factors.map(([name], factor) => [name, distinct(settings[factor])]));
  }

  /** Gives the header and the runs as they are printed, with each unit after its factor's name. */
  printedRows() {
    const [[header, ...runs], used] = [this.rows(), this.#used];
    return [header.map((name) => withUnit(name, this.units.get(name), used.get(name))), ...runs];
  }

  /** Puts the workbook's sheets together: the runs, how they were made, and the factors. */
  workbookSheets() {
    const [{ design, options }, titles, used] = [this.plan, SHEET.about_titles, this.#used];
    const given = { ...options, center_points: options.centres };
    const settings = [
      ["setting", titles.value],
      ["design", design.title],
      ["sha256", this.listed?.sha256 ?? null],
      ["seed", options.seed],
      ["arrange", options.arrange ? titles.yes : titles.no],
      ...SHEET.about_options.map((key) => [key, given[key]]),
      ["as_is", options.asIs ? titles.yes : null],
    ];
    const about = [
      ...settings
        .filter(([, value]) => value !== null)
        .map(([key, value]) => [titles[key], String(value)]),
      ...[...this.report, `${this.summary}.`].map((line) => [titles.report, line.trim()]),
    ];
    const [header, ...runs] = this.rows(workbookLevels);
    const shown = header.map((name) => headerCell(name, this.units.get(name), used.get(name)));
    const records = [...used].map(([name, own]) => [name, recordOf(own, this.units.get(name))]);
    return {
      [this.listed ? design.title : SHEET.runs_sheet]: [shown, ...runs],
      [SHEET.about_sheet]: about,
      ...factorsSheet(new Map(records), design.columns),
    };
  }
}

/**
 * Makes the sheet on the columns of the `given` source, or else on the smallest design for the
 * list. The options are as `typed`. Whatever takes a download or a long search is asked of `site`,
 * whose functions may give promises:
 *
 * - `smallestSource(factors)` gives the source with the fewest runs for so many two-level factors.
 * - `searchedDesign(request)` does as the function of that name in chosen-design.js.
 * - `currentDesigns(runs, factors)` gives the catalog's entries of that size.
 * - `matrixOf(label)` gives a design's runs.
 * - `nearestBlocked(runs, factors, blocks)` gives the label of a design that takes those blocks.
 */
export async function makeSheet(given, reading, typed, site) {
  const [aim, { factors }] = [aimOf(typed.effect, typed.sigma), reading];
  const named = typed.estimate ? namedInteractions(typed.estimate, factors) : [];
  requireSeed(typed.seed);
  if (typed.asIs) requireAsIs(given, typed);
  const searched = named.length || isMixed(factors);
  const source = given ?? (searched ? null : await site.smallestSource(factors.length));
  const design = await placedDesign(source, factors, named, typed, site);
  const options = { ...typed, estimate: interactionsText(named, factors) };
  const plan = typed.asIs
    ? planAsIs(design, factors, typed.seed, source.table)
    : await planOrAdvice(design, factors, options, site);
  const leftOut = source && !typed.asIs ? leftOutNotes(source) : [];
  const notes = [...(source?.notes ?? []), ...leftOut, ...allNotes(reading)];
  const names = new Set(factors.map(([name]) => name));
  const every = [...(source ? unitsOf(source) : []), ...Object.entries(reading.units ?? {})];
  const units = new Map(every.filter(([name]) => names.has(name)));
  const short = source?.factors.length > factors.length;
  const rivals = short ? await site.currentDesigns(design.codes.length, factors.length) : [];
  const smaller = named.length && !source ? await smallerArrayLines(plan, site) : [];
  return new RunSheet(plan, source, { units, notes, rivals, smaller, aim });
}

function requireAsIs(source, { replicates, blocks, centres, fold, arrange, estimate }) {
  if (!source?.table) throw new Error(say("sheet.as_is_without_file"));
  if (replicates !== "1" || blocks || centres || fold || arrange || estimate) {
    throw new Error(say("sheet.as_is_with_options"));
  }
}

/** Plans the runs. If they do not divide into the blocks, the error names a design that does. */
async function planOrAdvice(design, factors, typed, site) {
  try {
    return planRuns(design, factors, typed);
  } catch (error) {
    if (!(error instanceof NoBlockingError && design.twoLevel)) throw error;
    const blocks = Number(typed.blocks);
    const label = await site.nearestBlocked(design.codes.length, factors.length, blocks);
    if (label) error.message += ` ${say("sheet.other_design_for_blocks", { blocks, label })}`;
    throw error;
  }
}
