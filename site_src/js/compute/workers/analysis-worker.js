// Reading and analysis off the page's thread. It answers each request with progress, then a result.

import { answers, Study } from "../analysis/analysis.js";
import { experimentOf } from "../analysis/model/experiment.js";
import { withAxial, withFold, withFollowUp } from "../analysis/next-runs/sheets.js";
import { reportHtml } from "../analysis/report/page.js";
import { workbookSheets } from "../analysis/next-runs/extended-table.js";
import { say } from "../common.js";
import { offered, shown } from "./offers.js";
import { readAsChosen } from "./choices.js";
import { resultsOf } from "../reading/results.js";
import { csvText } from "../experiment/cells.js";
import { workbook } from "../writing/workbook.js";

let results, decimal, studyOf, found;

const report = (stage, share) => postMessage({ progress: { stage, share } });

const requests = {
  async read({ file, chosen }) {
    const { results: read, ...rest } = await readAsChosen(file, chosen);
    [results, decimal] = [read, chosen.decimal];
    return rest;
  },

  /** Each response is studied once. The page's own has the number 0, and others their column's. */
  analyse({ scale, leaveOut, noNoise }) {
    const studies = new Map();
    studyOf = (number) => {
      if (!studies.has(number)) {
        const own = number ? resultsOf(results.table, number, [], decimal) : results;
        studies.set(number, new Study({ ...experimentOf(own, scale, leaveOut), noNoise }, report));
      }
      return studies.get(number);
    };
    return { ...requests.answer({}), offers: offered(studyOf(0), found[0]) };
  },

  answer({ responses = [0], ...questions }) {
    found = answers(responses.map(studyOf), questions);
    return { responses: found.map(shown) };
  },

  report: ({ template }) => reportHtml(found, template),

  async nextRuns({ kind, runs, factor, distance, format }) {
    const makers = {
      followUp: () => withFollowUp(studyOf(0), runs),
      fold: () => withFold(studyOf(0), factor),
      axial: () => withAxial(studyOf(0), found[0], distance),
    };
    const { rows, added, records } = makers[kind]();
    const content =
      format === "csv"
        ? csvText(rows, false)
        : await workbook(
            workbookSheets(rows, records),
            say("next_runs.printed_title", { count: added }),
          );
    return { content, header: rows[0], added: rows.slice(-added) };
  },
};

onmessage = async ({ data: { name, ...details } }) => {
  try {
    postMessage({ result: await requests[name](details) });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
