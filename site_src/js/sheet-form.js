// This form makes a run sheet. A list that can be read in two ways is first shown as it was read.

import { constants, say } from "./compute/common.js";
import { looksLikeFormula } from "./compute/experiment/levels.js";
import { readFactors } from "./compute/reading/factor-list/read.js";
import { csvText } from "./compute/experiment/cells.js";
import { makeSheet } from "./compute/experiment/run-sheet.js";
import { workbook, WORKBOOK_TYPE } from "./compute/writing/workbook.js";
import { loadMatrix } from "./catalog.js";
import { element, fillWhenOpened, notice, save, showError, table } from "./dom.js";
import { keep, restore } from "./kept-form.js";
import { designLink, link } from "./links.js";
import { printInstead } from "./sheet-print.js";
import { searchedDesign } from "./sheet-search.js";
import {
  currentDesigns,
  fileSource,
  nearestBlocked,
  smallestSource,
  typedSource,
} from "./sheet-sources.js";

const PREVIEW_RUNS = 8;
const OPTIONS = ["seed", "replicates", "blocks", "centres", "fold", "effect", "sigma", "estimate"];

/** Reads the design, which is null if it is to be chosen, and the list of factors. */
async function read(fields) {
  const [file] = fields.file.files;
  const [design, list] = [fields.design.value.trim(), fields.factors.value];
  let named = null;
  if (file) named = await fileSource(file);
  else if (design || !list.trim()) named = await typedSource(design);
  const reading = list.trim()
    ? readFactors(list, named?.factors.length ?? null)
    : { factors: named.factors, notes: [], doubts: [] };
  return { named, reading };
}

/** Shows how a doubtful list was read, with a button that repeats the download asked for. */
function question({ factors, notes, doubts }, button) {
  const most = Math.max(...factors.map((factor) => factor.length - 1));
  const levels = most === 2 ? ["Low", "High"] : ["Level 1", "Level 2", "Level 3", "Level 4"];
  const header = ["Factor", ...levels.slice(0, most)];
  const rows = factors.map((factor) => header.map((_, column) => factor[column] ?? ""));
  const confirm = element(
    "button",
    { className: "md-button md-button--primary" },
    button.value === "print" ? "Yes, print it" : "Yes, download it",
  );
  confirm.addEventListener("click", () => button.form.requestSubmit(button));
  return [
    element("h2", {}, "Is this your list?"),
    element("p", {}, "It can be read in more than one way, so no sheet has been made yet."),
    ...[...notes, ...doubts].map((text) => notice(text)),
    table("The factors as they were read", header, rows, { kind: "text" }),
    element("p", { className: "buttons" }, confirm),
  ];
}

const paragraphs = (lines) =>
  element(
    "div",
    { className: "report" },
    ...lines.map((line) => element("p", { className: line[0] === " " ? "item" : "" }, line)),
  );

/** Gives what is shown of a sheet: its notes, its first runs and its report. */
function shown(sheet, notes) {
  const [[header, ...rows], { title }] = [sheet.printedRows(), sheet.plan.design];
  const first = rows.slice(0, PREVIEW_RUNS);
  const summary = element("summary", {}, say("sheet_report.table_on_request"));
  const aliases = element("details", { className: "plain" }, summary);
  fillWhenOpened(aliases, () => paragraphs(sheet.aliasTable()));
  return [
    ...notes.map((text) => notice(text)),
    element(
      "p",
      {},
      sheet.listed ? designLink(title) : title,
      `, ${sheet.seed}: the first ${first.length} of ${rows.length} runs.`,
    ),
    table("The first runs", header, first, { kind: "text" }),
    element(
      "p",
      {},
      "When the results are in, ",
      link("analyze/", "analyse the filled sheet"),
      ".",
    ),
    element("h2", {}, "What to know about this sheet"),
    paragraphs([...sheet.report, `${sheet.summary}.`]),
    ...(sheet.hasAliases ? [aliases] : []),
  ];
}

/** Makes the sheet, saves it if `format` is that of a file, and gives it with its parts to show. */
async function make(fields, { named, reading }, format, searchedDesign) {
  const typed = Object.fromEntries(OPTIONS.map((name) => [name, fields[name].value.trim()]));
  Object.assign(typed, { arrange: fields.arrange.checked, asIs: fields.asIs.checked });
  const site = {
    smallestSource,
    searchedDesign,
    currentDesigns,
    nearestBlocked,
    matrixOf: loadMatrix,
  };
  const sheet = await makeSheet(named, reading, typed, site);
  const [{ design, options }, notes] = [sheet.plan, [...sheet.notes]];
  const name = `${sheet.listed ? design.title : "sheet"}-seed-${options.seed}${options.arrange ? "-arranged" : ""}`;
  if (format === "xlsx") {
    save(`${name}.xlsx`, await workbook(sheet.workbookSheets(), sheet.summary), WORKBOOK_TYPE);
  }
  if (format === "csv") {
    save(`${name}.csv`, csvText(sheet.rows(), fields.verbatim.checked), "text/csv");
    if (!fields.verbatim.checked && reading.factors.flat().some(looksLikeFormula)) {
      notes.push(say("sheet.formulas_marked"));
    }
    if (sheet.units.size) notes.push(say("sheet.units_left_out"));
  }
  return { sheet, parts: shown(sheet, notes) };
}

const hasOwnDesign = ({ file, design }) => file.files.length > 0 || design.value.includes("=");

/** Fills the form from the address. One from before arranging existed gives the sheet that it gave. */
function fillFromAddress(fields) {
  const query = new URLSearchParams(location.search);
  for (const name of ["design", "replicates", "effect", "sigma"]) {
    fields[name].value = query.get(name) ?? fields[name].value;
  }
  const isFresh = !["design", "seed", "replicates", "effect", "sigma"].some((n) => query.has(n));
  const byDefault = isFresh && !hasOwnDesign(fields); // one can be given while the page loads
  fields.arrange.checked = query.has("arrange") ? query.get("arrange") !== "0" : byDefault;
  fields.seed.value ||=
    query.get("seed") ??
    crypto.getRandomValues(new Uint32Array(1))[0] % constants("sheet").drawn_seeds;
}

/** Keeps the controls of the design in step with each other. */
function connectDesign(form) {
  const fields = form.elements;
  const isOwn = () => hasOwnDesign(fields);
  let [wasOwn, wasArranged] = [isOwn(), fields.arrange.checked];
  function update() {
    const hasFile = fields.file.files.length > 0;
    document.getElementById("file-choices").hidden = !hasFile;
    fields.asIs.checked &&= hasFile;
    // Someone who brings a file or generators has chosen the columns, and can still tick Arrange.
    if (isOwn() && !wasOwn) [wasArranged, fields.arrange.checked] = [fields.arrange.checked, false];
    if (!isOwn() && wasOwn) fields.arrange.checked ||= wasArranged;
    wasOwn = isOwn();
    keep(form);
  }
  // Of a typed design and a file, the one given last counts.
  fields.design.addEventListener("input", () => (fields.file.value = ""));
  fields.file.addEventListener("change", () => (fields.design.value = ""));
  document.getElementById("remove-file").addEventListener("click", () => {
    fields.file.value = "";
    fields.file.focus();
    update();
  });
  for (const event of ["input", "change"]) form.addEventListener(event, update);
  addEventListener("pageshow", update); // after Back, the browser may have restored the file
  update();
}

export default function sheetForm(form) {
  const fields = form.elements;
  if (!restore(form)) fillFromAddress(fields);
  const more = fields.effect.closest("details");
  more.open = [...more.querySelectorAll("input:not([type=checkbox])")].some(({ value }) => value);
  connectDesign(form);
  // The second click of a double click is no answer to what the first one shows.
  form.querySelector(":scope > .buttons").addEventListener("click", (event) => {
    if (event.detail > 1) event.preventDefault();
  });
  const results = document.getElementById("results");
  const search = (request) => searchedDesign(results, request);
  let [latest, shownReading] = [null, null];

  /** Gives the parts to show, the reading that they tell of, and any sheet that was made. */
  async function answer(button) {
    const input = await read(fields);
    const reading = JSON.stringify(input.reading);
    const waits =
      input.reading.doubts.length && reading !== shownReading && button.value !== "preview";
    if (waits) return { reading, parts: question(input.reading, button) };
    return { reading, ...(await make(fields, input, button.value, search)) };
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    latest = event;
    keep(form);
    const { parts, reading, sheet } = await answer(event.submitter).catch((e) => ({
      parts: [showError(e)],
    }));
    if (latest !== event) return;
    shownReading = reading;
    results.replaceChildren(...parts);
    results.scrollIntoView({ block: "nearest" });
    printInstead(sheet ?? null);
    if (sheet && event.submitter.value === "print") print();
  });
}
