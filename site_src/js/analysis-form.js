// The page that analyses an experiment. compute/workers/choices.js describes the user's choices.

import { startWorker } from "./analysis-worker-link.js";
import { load } from "./catalog.js";
import { element, notice, showError } from "./dom.js";
import { evidenceOf, sentencesOf } from "./findings.js";
import { keepState } from "./kept-form.js";
import { nextRunsForm } from "./next-runs-form.js";
import { questions } from "./questions.js";
import { readingChoices } from "./reading-choices.js";

const MOST_KEPT = 4_000_000; // bytes of a file that is kept with the page's place in the history
const PASTED = "pasted.csv";
const NO_CHOICES = {
  ...{ roles: {}, response: null, repeat: [], decimal: "", leaveOut: "", noNoise: false },
  ...{ others: [], scales: {}, models: {}, goals: {}, predict: null },
};

/** Copies a chosen file, since a browser refuses to read it again once it has changed. */
async function copyOf(input) {
  const [file] = input.files;
  try {
    await file.slice(0, 1).arrayBuffer();
    return file.size > MOST_KEPT ? file : new File([await file.arrayBuffer()], file.name);
  } catch (error) {
    input.value = "";
    const advice = "Choose it again. What you have set below is kept.";
    throw new Error(`${file.name} has changed since you chose it. ${advice}`, { cause: error });
  }
}

export default function analysisForm(form) {
  const fields = form.elements;
  const [controls, results, progress] = ["choices", "results", "progress"].map((id) =>
    document.getElementById(id),
  );
  let [worker, file, identity, choices, latest] = [null, null, null, NO_CHOICES, null];
  let bytes = null;
  const reading = readingChoices(controls, (patch) => change(patch(choices)));

  function choose(patch) {
    choices = { ...choices, ...patch };
    // The history loses a File once the page is left, but keeps plain bytes.
    keepState(form.id, bytes && { name: file.name, bytes, identity, choices });
    return worker.ask("analyse", { file, pasted: file.name === PASTED, choices });
  }

  /** Shows what `make` gives, unless something newer has been asked for since. */
  async function show(make) {
    const asked = (latest = {});
    results.replaceChildren();
    const parts = await make().catch((error) => [showError(error)]);
    if (asked === latest) results.replaceChildren(...parts);
  }

  const change = (patch) => show(() => analyse(patch));

  /** Acts on a doubt about the response in this column. The controls show it, and can undo it. */
  function act({ roles, rows, scale }, number) {
    reading.focus(roles, rows);
    if (roles) change({ roles: { ...choices.roles, ...roles } });
    else if (rows) change({ leaveOut: [choices.leaveOut, ...rows].filter(Boolean).join(", ") });
    else change({ scales: { ...choices.scales, [number]: scale } });
  }

  function findings(answer) {
    const [above, below] = [element("div"), element("div")];
    function update(now) {
      const [own, ...others] = now.responses;
      const actOn = (place) => (action) => act(action, now.numbers[place]);
      reading.show(now, choices);
      above.replaceChildren(...sentencesOf(own, actOn(0)));
      below.replaceChildren(
        ...evidenceOf(own),
        ...others.flatMap((other, place) => [
          element("h2", { className: "response" }, other.title),
          ...sentencesOf(other, actOn(place + 1)),
          ...evidenceOf(other),
        ]),
      );
    }
    update(answer);
    const study = { worker, name: file.name, choices: () => choices, choose, update, act };
    const further = [nextRunsForm(worker, answer.offers), questions(study, answer)];
    return element("div", { className: "findings" }, above, ...further, below);
  }

  async function analyse(patch = {}) {
    const [answer, first] = [await choose(patch), controls.hidden];
    reading.show(answer, choices);
    if (first) controls.scrollIntoView({ block: "start" });
    if (answer.fault) return [showError({ message: answer.fault }), ...wayOut()];
    const several = notice(
      `${answer.likely.length} columns could be the response. This is the first; choose another above.`,
    );
    const guessed = answer.likely.length > 1 && !choices.response && !choices.repeat.length;
    return [...(guessed ? [several] : []), findings(answer)];
  }

  /** The controls of further responses go with the findings, so a fault may need this button. */
  function wayOut() {
    const onclick = () => change({ others: [] });
    const button = element("button", { className: "md-button", onclick }, "Analyse one response");
    return choices.others.length ? [button] : [];
  }

  /** A file of the same name, or a pasted table with the same header, keeps the choices. */
  async function read(source, header = "") {
    bytes = source.size > MOST_KEPT ? null : await source.arrayBuffer();
    if (identity !== source.name + header) [choices, controls.hidden] = [NO_CHOICES, true];
    worker?.stop();
    [worker, file, identity] = [startWorker(progress), source, source.name + header];
    return analyse();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    show(async () => {
      if (event.submitter.value === "example") {
        fields.file.value = "";
        fields.text.value = new TextDecoder().decode(await load("examples/bread.csv"));
      }
      const text = fields.text.value;
      if (fields.file.files.length) return read(await copyOf(fields.file));
      if (text.trim()) return read(new File([text], PASTED), text.trim().split("\n")[0]);
      throw new Error("Choose a file, or paste your table first.");
    });
  });
  // Of a pasted table and a file, the one given last counts.
  fields.text.addEventListener("input", () => (fields.file.value = ""));
  function takeFile() {
    fields.text.value = "";
    if (fields.file.files.length) show(async () => read(await copyOf(fields.file)));
  }
  fields.file.addEventListener("change", takeFile);
  if (history.state?.[form.id]) {
    ({ bytes, identity, choices } = history.state[form.id]);
    [worker, file] = [startWorker(progress), new File([bytes], history.state[form.id].name)];
    const earlier = notice(`These are the findings of ${file.name}, as it was when you opened it.`);
    show(async () => [earlier, ...(await analyse())]);
  } else if (fields.file.files.length) takeFile(); // it was chosen before this script had loaded
}
