// The form that adds runs to an experiment: a follow-up, a foldover or axial runs.

import { WORKBOOK_TYPE } from "./compute/writing/workbook.js";
import { element, fromTemplate, save, showError, table } from "./dom.js";

export function nextRunsForm(worker, { factors, advised }) {
  const box = fromTemplate("next-runs");
  const [form, output] = [box.querySelector("form"), box.querySelector("[aria-live]")];
  const { kind, runs, factor, distance, varied } = form.elements;
  const sizes = { followUp: runs, fold: factor, axial: distance };
  function showSize() {
    for (const [own, control] of Object.entries(sizes))
      control.parentElement.hidden = own !== kind.value;
    varied.parentElement.hidden = distance.parentElement.hidden;
  }
  factor.append(...factors.map(({ name }) => new Option(name, name)));
  if (advised) [box.open, kind.value, factor.value] = [true, advised.kind, advised.factor];
  if (advised?.runs) runs.value = advised.runs;
  showSize();
  kind.addEventListener("change", showSize);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const format = event.submitter.value;
    output.replaceChildren(element("p", {}, "Choosing the runs…"));
    try {
      const { content, notes, header, added } = await worker.ask("nextRuns", {
        ...{ format, kind: kind.value, factor: factor.value, varied: varied.value },
        ...{ runs: Number(runs.value), distance: Number(distance.value.replace(",", ".")) },
      });
      save(`follow-up.${format}`, content, format === "csv" ? "text/csv" : WORKBOOK_TYPE);
      output.replaceChildren(
        element(
          "p",
          {},
          "The file holds your runs, then these as a new block. Fill in their results, and open it here.",
        ),
        ...notes.map((note) => element("p", {}, note)),
        table("The added runs", header, added, { kind: "text", box: "short" }),
      );
    } catch (error) {
      output.replaceChildren(showError(error));
    }
  });
  return box;
}
