import { answers, Study } from "../../../site_src/js/compute/analysis/analysis.js";
import { experimentOf } from "../../../site_src/js/compute/analysis/model/experiment.js";
import {
  withAxial,
  withFold,
  withFollowUp,
} from "../../../site_src/js/compute/analysis/next-runs/sheets.js";
import { reportHtml } from "../../../site_src/js/compute/analysis/report/page.js";
import { sections } from "../../../site_src/js/compute/analysis/report/words.js";
import { readResults } from "./table.js";

export async function run(given) {
  const {
    log,
    scale,
    leave_out: leaveOut,
    no_noise: noNoise,
    goal = {},
    ...options
  } = given.options ?? {};
  const responses = [given.response].flat();
  const studies = [];
  for (const response of responses) {
    const results = await readResults({
      ...given,
      ...options,
      response,
      responses: [...Object.keys(goal), ...responses].filter(Boolean),
    });
    studies.push(new Study({ ...experimentOf(results, log ? "log" : scale, leaveOut), noNoise }));
  }
  const goals = studies.map(({ experiment: { table } }) => goal[table.name]?.toString() ?? null);
  const all = answers(studies, { ...options, goals });
  const each = all.map((own) => ({ ...own, findings: sections(own), responses: [] }));
  const found = { ...each.at(-1), responses: each.length > 1 ? each : [] };
  found.report = reportHtml(all, given.template).split("\n");
  const study = studies.at(-1);
  if ("follow_up" in given) found.follow_up = withFollowUp(study, given.follow_up).rows;
  if ("fold" in given) found.folded = withFold(study, given.fold).rows;
  if ("axial" in given) found.axial = withAxial(study, all.at(-1), given.axial).rows;
  return found;
}
