// The page that analyses an experiment. A worker does the reading and the sums.

import { load } from "./catalog.js";
import { element, notice, showError } from "./dom.js";
import { evidenceOf, sentencesOf } from "./findings.js";
import { nextRunsForm } from "./next-runs-form.js";
import { questions } from "./questions.js";
import { readingChoices } from "./reading-choices.js";

const QUIET = 300; // milliseconds of work for which the page shows no progress

/** Asks a new worker one thing at a time. `box` shows how far it is. */
function startWorker(box) {
  const worker = new Worker(new URL("compute/workers/analysis-worker.js", import.meta.url), {
    type: "module",
  });
  const [stage, bar] = box.children;
  let [last, timer] = [Promise.resolve(), null];
  function rest() {
    clearTimeout(timer);
    [box.hidden, stage.textContent] = [true, ""];
    bar.removeAttribute("value");
  }
  const send = (request) =>
    new Promise((resolve, reject) => {
      timer = setTimeout(() => (box.hidden = false), QUIET);
      worker.onerror = () =>
        reject(new Error("The analysis could not start. Load the page again."));
      worker.onmessage = ({ data }) => {
        if ("progress" in data)
          [stage.textContent, bar.value] = [data.progress.stage, data.progress.share];
        else if ("error" in data) reject(new Error(data.error));
        else resolve(data.result);
      };
      worker.postMessage(request);
    }).finally(rest);
  return {
    ask: (name, details) => (last = last.catch(() => {}).then(() => send({ name, ...details }))),
    stop() {
      worker.terminate();
      rest();
    },
  };
}

function rowsIn(text) {
  const rows = text.split(/[\s,;]+/).filter(Boolean);
  if (rows.every((row) => /^[0-9]+$/.test(row))) return rows.map(Number);
  throw new Error(
    `The rows to leave out, '${text}', cannot be read. Give their numbers, as in 8, 13.`,
  );
}

export default function analysisForm(form) {
  const fields = form.elements;
  const [choices, results, progress] = ["choices", "results", "progress"].map((id) =>
    document.getElementById(id),
  );
  const [reading, { scale, leaveOut, noNoise }] = [readingChoices(choices), choices.elements];
  let [worker, file, latest] = [null, null, null];

  /** Shows what `make` gives, unless something newer has been asked for since. */
  async function show(make) {
    const asked = (latest = {});
    results.replaceChildren();
    const parts = await make().catch((error) => [showError(error)]);
    if (asked === latest) results.replaceChildren(...parts);
  }

  /** Acts on a doubt. The controls show what was done, and can undo it. */
  function act(action) {
    if (action.roles) reading.correct(action.roles);
    else if (action.rows) {
      leaveOut.value = [...rowsIn(leaveOut.value), ...action.rows].join(", ");
      leaveOut.focus();
    } else {
      scale.value = action.scale ?? "";
      scale.focus();
    }
    show(analyse);
  }

  function findings(asker, { responses, offers }) {
    const [above, below] = [element("div"), element("div")];
    function update([own, ...others]) {
      above.replaceChildren(...sentencesOf(own, act));
      below.replaceChildren(
        ...evidenceOf(own),
        ...others.flatMap((other) => [
          element("h2", { className: "response" }, other.title),
          ...sentencesOf(other),
          ...evidenceOf(other),
        ]),
      );
    }
    update(responses);
    const further = [nextRunsForm(asker, offers), questions(asker, offers, responses, update)];
    return element("div", { className: "findings" }, above, ...further, below);
  }

  async function analyse() {
    const [asker, chosen] = [worker, reading.chosen()];
    const found = await asker.ask("read", { file, chosen });
    const first = choices.hidden;
    reading.show(found);
    if (first) choices.scrollIntoView({ block: "start" });
    if (found.fault) throw new Error(found.fault);
    const answer = await asker.ask("analyse", {
      scale: scale.value || null,
      leaveOut: rowsIn(leaveOut.value),
      noNoise: noNoise.checked,
    });
    const several = notice(
      `${found.likely.length} columns could be the response. This is the first; choose another above.`,
    );
    const guessed = found.likely.length > 1 && !chosen.response && !chosen.repeat.length;
    return [...(guessed ? [several] : []), findings(asker, answer)];
  }

  function read(source) {
    worker?.stop();
    [worker, file, scale.value, leaveOut.value] = [startWorker(progress), source, "", ""];
    reading.reset();
    return analyse();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    show(async () => {
      if (event.submitter.value === "example") {
        fields.file.value = "";
        fields.text.value = new TextDecoder().decode(await load("examples/bread.csv"));
      }
      const [opened] = fields.file.files;
      if (!opened && !fields.text.value.trim())
        throw new Error("Choose a file, or paste your table first.");
      return read(opened ?? new Blob([fields.text.value]));
    });
  });
  // Of a pasted table and a file, the one given last counts.
  fields.text.addEventListener("input", () => (fields.file.value = ""));
  fields.file.addEventListener("change", () => {
    fields.text.value = "";
    if (fields.file.files.length) show(() => read(fields.file.files[0]));
  });
  choices.addEventListener("change", () => show(analyse));
  choices.addEventListener("submit", (event) => event.preventDefault());
}
