// An experiment's table with further runs: a follow-up, a foldover or axial runs.

import { constants, say } from "../../common.js";
import { extendedRows, recordsOf, separatorOf } from "./extended-table.js";
import { namesIn } from "../questions/formula.js";
import { spans } from "../../reading/cells/grid.js";
import { shuffled } from "../../experiment/shuffle.js";
import { axialRuns } from "./axial.js";
import { mirroredRuns } from "./folding.js";
import { addedRuns } from "./follow-up.js";

export const withFollowUp = ({ experiment, evidence }, runs) =>
  extended(experiment, experiment.factors, addedRuns(experiment, evidence.models, runs));

export function withFold({ experiment }, factor) {
  const { factors, runs } = mirroredRuns(experiment, factor);
  return extended(experiment, factors, inRandomOrder(runs));
}

export function withAxial({ experiment }, findings, distance, varied = "") {
  const planned = axialRuns(experiment, findings, distance, namesIn(varied, experiment.factors));
  const [runs, centre] = [inRandomOrder(planned), planned.at(-1)];
  const points = runs.map((run) => (run.some((value, f) => value !== centre[f]) ? "-1" : "0"));
  return extended(experiment, experiment.factors, runs, points);
}

const inRandomOrder = (runs) =>
  shuffled(runs.length, BigInt(constants("follow_up").order_seed)).map((place) => runs[place - 1]);

/**
 * All the `rows` with their header, how many were `added`, a workbook's `records`, a CSV's
 * `separator`, and `notes` on what is changed or left out.
 */
function extended({ table: results, leftOut }, factors, runs, points = runs.map(() => "1")) {
  const texts = runs.map((run) => run.map((value, place) => factors[place].text(value)));
  const [{ table }, separator, notes] = [results, separatorOf(results.table), []];
  if (leftOut.length)
    notes.push(say("next_runs.left_out", { count: leftOut.length, rows: spans(leftOut) }));
  if (!separator || table.apart.length || table.rows.some((row, run) => row !== run + 2))
    notes.push(say("next_runs.only_the_table"));
  return {
    rows: extendedRows(results, texts, points, leftOut),
    added: runs.length,
    records: recordsOf(table),
    separator: constants("follow_up").separators.includes(separator) ? separator : ",",
    notes,
  };
}
