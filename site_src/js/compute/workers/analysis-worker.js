// Reading and analysis off the page's thread. It answers each request with progress, then a result.

import { answers, Study } from "../analysis/analysis.js";
import { experimentOf } from "../analysis/model/experiment.js";
import { withAxial, withFold, withFollowUp } from "../analysis/next-runs/sheets.js";
import { reportHtml } from "../analysis/report/page.js";
import { workbookSheets } from "../analysis/next-runs/extended-table.js";
import { modelWish } from "../analysis/questions/wishes.js";
import { plannedRuns, recordOf } from "../analysis/report/record.js";
import { inShellVoice, say } from "../common.js";
import { offered, shown } from "./offers.js";
import { readAsChosen, rowsIn } from "./choices.js";
import { csvText } from "../experiment/cells.js";
import { sha256 } from "../writing/sha256.js";
import { workbook } from "../writing/workbook.js";

/** What was last analysed, and the studies that were made of its reading. */
let file, pasted, choices, read, readKey, known, studies, asked, found;

const report = (stage, share) => postMessage({ progress: { stage, share } });

/** Each response is studied once on each scale. */
function studyOf(results) {
  const [scale, { noNoise }] = [choices.scales[results.source.number] || null, choices];
  const key = String([results.source.number, scale, noNoise]);
  if (!known.has(key)) {
    const experiment = experimentOf(results, scale, rowsIn(choices.leaveOut));
    known.set(key, new Study({ ...experiment, noNoise }, report));
  }
  return known.get(key);
}

/** Answers all questions. If that fails, each one that is refused is left out, and has its fault. */
function answerAll() {
  const each = (chosen) => read.each.map(({ source }) => chosen[source.number] ?? null);
  const questions = {
    model: each(choices.models),
    predict: choices.predict ? [choices.predict] : [],
    goal: each(choices.goals),
  };
  /** Keeps these questions with their answers, or else gives the fault. */
  function attempt(some) {
    try {
      [found, asked] = [answers(studies, ...some), some];
      return null;
    } catch (error) {
      return error.message;
    }
  }
  const faults = {};
  if (attempt(Object.values(questions)) === null) return faults;
  asked = [each({}), [], each({})];
  found = answers(studies, ...asked);
  Object.entries(questions).forEach(([name, question], place) => {
    const fault = attempt(asked.with(place, question));
    if (fault !== null) faults[name] = fault;
  });
  return faults;
}

const requests = {
  /** Gives the `columns`, and either the `responses` as they are shown or a `fault`. */
  async analyse(given) {
    ({ file, pasted, choices } = given);
    const { roles, response, repeat, decimal, others, leaveOut } = choices;
    const key = JSON.stringify([roles, response, repeat, decimal, others, leaveOut]);
    if (key !== readKey)
      [read, readKey, known] = [await readAsChosen(file, choices), key, new Map()];
    const { columns, likely, fault, each } = read;
    if (fault) return { columns, likely, fault };
    const numbers = each.map(({ source }) => source.number);
    try {
      studies = each.map(studyOf);
    } catch (error) {
      return { columns, likely, numbers, fault: error.message };
    }
    const faults = answerAll();
    const responses = found.map(shown);
    return { columns, likely, numbers, faults, responses, offers: offered(studies[0], found[0]) };
  },

  /** Gives the response and the scale that a model's left side names, if any. */
  leftSide({ text }) {
    const { name, column, scale } = modelWish(text, read.each[0].table);
    const note = name && !column ? say("questions.names_no_column", { name }) : null;
    return { number: column?.number ?? null, scale, note };
  },

  plannedRuns: () => plannedRuns(read.each[0].table),

  /** The file is read again, for its notes as the shell words them. */
  report: ({ template, version, label }) =>
    inShellVoice(async () => {
      const { each, flags } = await readAsChosen(file, choices);
      const worded = answers(studies, ...asked).map((own, i) => ({
        ...own,
        notes: [...each[i].notes, ...own.notes.slice(read.each[i].notes.length)],
      }));
      const origin = {
        file: file.name,
        sha256: await sha256(new Uint8Array(await file.arrayBuffer())),
        flags,
      };
      return reportHtml(worded, recordOf(worded, each[0], origin, version, label), template);
    }),

  async nextRuns({ kind, runs, factor, distance, varied, format }) {
    const makers = {
      followUp: () => withFollowUp(studies[0], runs),
      fold: () => withFold(studies[0], factor),
      axial: () => withAxial(studies[0], found[0], distance, varied),
    };
    const { rows, added, records, separator, notes } = makers[kind]();
    // The tabs of a pasted table are the clipboard's, and no choice of the user's.
    const ordinary = rows.flat().some((cell) => /^-?\d+,\d+$/.test(cell)) ? ";" : ",";
    const content =
      format === "csv"
        ? csvText(rows, false, pasted && separator === "\t" ? ordinary : separator)
        : await workbook(
            workbookSheets(rows, records),
            say("next_runs.printed_title", { count: added }),
          );
    return { content, notes, header: rows[0], added: rows.slice(-added) };
  },
};

onmessage = async ({ data: { name, ...details } }) => {
  try {
    postMessage({ result: await requests[name](details) });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
