import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { answers, Study } from "../../../site_src/js/compute/analysis/analysis.js";
import { experimentOf } from "../../../site_src/js/compute/analysis/model/experiment.js";
import {
  withAxial,
  withFold,
  withFollowUp,
} from "../../../site_src/js/compute/analysis/next-runs/sheets.js";
import {
  granted,
  modelWish,
  scaleWish,
} from "../../../site_src/js/compute/analysis/questions/wishes.js";
import { reportHtml } from "../../../site_src/js/compute/analysis/report/page.js";
import { recordOf } from "../../../site_src/js/compute/analysis/report/record.js";
import { sections } from "../../../site_src/js/compute/analysis/report/words.js";
import { csvText } from "../../../site_src/js/compute/experiment/cells.js";
import { sha256 } from "../../../site_src/js/compute/writing/sha256.js";
import { readResults } from "./table.js";

const READING = ["ignore", "keep", "category", "block", "order", "whole_plot", "decimal"];

export async function run(given) {
  const { log, scale = [], model = [], goal = {}, predict = [], ...options } = given.options ?? {};
  const [responses, studies, models] = [[given.response].flat(), [], []];
  for (const response of responses) {
    const named = [...Object.keys(goal), ...responses].filter(Boolean);
    const results = await readResults({ ...given, ...options, response, responses: named });
    const wishes = [
      ...[scale, log ? "log" : []].flat().map((text) => scaleWish(text, results.table)),
      ...[model].flat().map((text) => modelWish(text, results.table)),
    ];
    const own = granted(wishes, results);
    results.notes.push(...own.notes);
    const experiment = experimentOf(results, own.scale, options.leave_out);
    studies.push(new Study({ ...experiment, noNoise: options.no_noise }));
    models.push(own.model);
  }
  const goals = studies.map(({ experiment: { table } }) => goal[table.name]?.toString() ?? null);
  const all = answers(studies, models, predict, goals);
  const each = all.map((own) => ({ ...own, findings: sections(own), responses: [] }));
  const found = { ...each.at(-1), responses: each.length > 1 ? each : [] };
  const flags = READING.flatMap((name) =>
    [options[name] ?? []].flat().map((value) => [name.replace("_", "-"), value]),
  );
  const origin = {
    file: basename(given.path),
    sha256: await sha256(readFileSync(given.path)),
    flags,
  };
  const record = recordOf(all, studies[0].experiment.table, origin, given.version, null);
  found.report = reportHtml(all, record, given.template).split("\n");
  const study = studies.at(-1);
  if ("follow_up" in given) {
    const { rows, separator, notes } = withFollowUp(study, given.follow_up);
    Object.assign(found, {
      follow_up: rows,
      next_csv: csvText(rows, false, separator),
      next_notes: notes,
    });
  }
  if ("fold" in given) found.folded = withFold(study, given.fold).rows;
  if ("axial" in given)
    found.axial = withAxial(study, all.at(-1), given.axial, given.axial_factors).rows;
  return found;
}
