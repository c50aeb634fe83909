// The questions that follow the findings: a model of the user's, a prediction, goals, the report.

import { load, loadMatrix } from "./catalog.js";
import { hasSameColumns } from "./compute/analysis/report/record.js";
import { element, fromTemplate, notice, save, showError } from "./dom.js";
import { buttonFor, figuresOf, paragraphs } from "./findings.js";
import { currentDesigns } from "./sheet-sources.js";

const GOALS = { "": "no goal", max: "highest", min: "lowest", target: "a target" };
const QUESTIONS = ["model", "predict", "goal"];

/**
 * The `study` gives its `choices`, and the answer to a change of them by `choose`. `update` shows an
 * answer's findings, and `act` acts on a doubt.
 */
export function questions(study, first) {
  const [box, { offers }] = [fromTemplate("questions"), first];
  const form = (name) => box.querySelector(`form[name=${name}]`);
  const output = (name) => form(name).nextElementSibling;
  let turns = 0;

  function show(answer, faults) {
    const { responses, numbers } = answer;
    const buttons = (line) =>
      responses.flatMap(({ actions, besideGoal }, i) =>
        buttonFor(actions[besideGoal.indexOf(line)], (action) => study.act(action, numbers[i])),
      );
    for (const panel of panels) panel(answer, faults);
    for (const name of QUESTIONS) {
      const parts = responses.flatMap(({ answers, anova }) => [
        ...answers[name].flatMap((line) => [...paragraphs([line], "answer"), ...buttons(line)]),
        ...(name === "model" && answers.model.length ? figuresOf(anova, "h3") : []),
      ]);
      output(name).replaceChildren(
        ...(faults[name] ? [showError({ message: faults[name] })] : parts),
      );
      form(name).parentElement.open ||= output(name).hasChildNodes();
    }
  }

  /** A question that is refused leaves the earlier choices and answers as they were. */
  async function ask(name, makePatch) {
    const [turn, before] = [++turns, study.choices()];
    let answer, fault;
    try {
      answer = await study.choose(await makePatch(before));
      fault = answer.fault ?? answer.faults[name];
    } catch (error) {
      fault = error.message;
    }
    if (fault) answer = await study.choose(before);
    if (turn !== turns) return;
    study.update(answer);
    show(answer, fault ? { ...answer.faults, [name]: fault } : answer.faults);
  }

  /** A model's left side may name another response than the chosen one, and a scale. */
  async function fit(chosen, text) {
    let note = null;
    await ask("model", async ({ models, scales, others }) => {
      const left = await study.worker.ask("leftSide", { text: text ?? "" });
      const number = left.number ?? chosen;
      ({ note } = left);
      const all = note ? [offers.responses[0].number, ...others] : [number];
      const each = (value) => Object.fromEntries(all.map((own) => [own, value]));
      return {
        models: { ...models, ...each(text) },
        scales: left.scale ? { ...scales, ...each(left.scale) } : scales,
        others: [...new Set([...others, number])].filter((n) => n !== offers.responses[0].number),
      };
    });
    if (note) output("model").prepend(notice(note));
  }

  const rescale = (number, scale) =>
    ask("model", ({ scales }) => ({ scales: { ...scales, [number]: scale } }));
  const panels = [
    modelForm(form("model"), offers, study, { fit, rescale }),
    predictForm(form("predict"), offers, study, (predict) => ask("predict", () => ({ predict }))),
    goalForm(form("goal"), offers, study, (patch) => ask("goal", () => patch)),
  ];
  show(first, first.faults);
  onSubmit(form("report"), async () => {
    try {
      await saveReport(study, form("report").dataset.version);
      output("report").replaceChildren();
    } catch (error) {
      output("report").replaceChildren(showError(error));
    }
  });
  return box;
}

async function saveReport({ worker, name }, version) {
  const template = new TextDecoder().decode(await load("js/report-template.txt"));
  const runs = await worker.ask("plannedRuns");
  let label = null;
  for (const design of runs ? await currentDesigns(runs.length, runs[0].length) : []) {
    if (!label && hasSameColumns(runs, await loadMatrix(design.label))) ({ label } = design);
  }
  const html = await worker.ask("report", { template, version, label });
  save(`${name.replace(/(\.\w{1,4})+$/, "")}-report.html`, html, "text/html");
}

function onSubmit(form, act) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(event.submitter?.value);
  });
}

/** The ticks write the text, and the model that was fitted sets the ticks. */
function modelForm(form, { terms }, study, { fit: fitOf, rescale }) {
  const { text, response, scale } = form.elements;
  const fit = (model) => fitOf(Number(response.value), model);
  const ticks = terms.map(({ key }) => element("input", { type: "checkbox", value: key }));
  const typed = (key) => terms.find((term) => term.key === key)?.typed ?? JSON.parse(key).join(":");
  let [fitted, latest] = [[], null];
  form
    .querySelector(".ticks div")
    .append(
      ...ticks.map((tick, i) => element("label", { className: "tick" }, tick, ` ${terms[i].text}`)),
    );
  const ticked = () => [
    ...ticks.filter(({ checked }) => checked).map(({ value }) => value),
    ...fitted.filter((key) => !ticks.some(({ value }) => value === key)),
  ];
  const written = (keys) => keys.map(typed).join(" + ") || "1";
  for (const tick of ticks)
    tick.addEventListener("change", () => fit((text.value = written(ticked()))));
  onSubmit(form, (button) => fit(button === "suggested" ? null : text.value));
  function showFitted(keepText) {
    const own = latest.responses[response.selectedIndex];
    fitted = own.terms.map((term) => JSON.stringify(term));
    for (const tick of ticks) tick.checked = fitted.includes(tick.value);
    scale.value = study.choices().scales[response.value] ?? "";
    text.value = keepText
      ? text.value || study.choices().models[response.value] || ""
      : written(fitted);
  }
  response.addEventListener("change", () => showFitted(false));
  scale.addEventListener("change", () => rescale(Number(response.value), scale.value));
  return (answer, faults) => {
    const chosen = Math.max(answer.numbers.indexOf(Number(response.value)), 0);
    response.replaceChildren(
      ...answer.responses.map(({ name }, i) => new Option(name, answer.numbers[i])),
    );
    [response.selectedIndex, latest] = [chosen, answer];
    response.closest(".fields").hidden = answer.responses.length < 2;
    showFitted(Boolean(faults.model));
  };
}

/** It asks for the factors that a model uses. */
function predictForm(form, { factors }, study, predict) {
  const controls = factors.map(({ high, levels, quantity }) =>
    quantity
      ? element("input", { value: high, autocomplete: "off" })
      : element("select", {}, ...levels.map((level) => new Option(level, level))),
  );
  const earlier = new Map(Object.entries(study.choices().predict ?? {}));
  factors.forEach(({ name }, i) => (controls[i].value = earlier.get(name) ?? controls[i].value));
  const labels = factors.map(({ name }, i) => element("label", {}, name, controls[i]));
  form.querySelector(".fields").prepend(...labels);
  onSubmit(form, () =>
    predict(
      Object.fromEntries(
        factors.flatMap(({ name }, i) => (labels[i].hidden ? [] : [[name, controls[i].value]])),
      ),
    ),
  );
  return ({ responses }) => {
    const used = new Set(responses.flatMap(({ terms }) => terms.flat()));
    factors.forEach(({ name }, i) => (labels[i].hidden = used.size ? !used.has(name) : i > 0));
  };
}

/** A further response is analysed only when it is chosen here. */
function goalForm(form, { responses }, study, meet) {
  const rows = responses.map(({ number, name }, place) => {
    const goals = Object.entries(GOALS).map(([value, text]) => new Option(text, value));
    const aim = element("select", {}, place ? new Option("not analysed", "none") : null, ...goals);
    const target = element("input", { inputMode: "decimal", autocomplete: "off" });
    const beside = element("label", { hidden: true }, `Target of ${name}`, target);
    aim.value = place ? "none" : "max";
    aim.addEventListener("change", () => (beside.hidden = aim.value !== "target"));
    form.querySelector("button").before(element("label", {}, `Goal for ${name}`, aim), beside);
    return { number, aim, target, beside };
  });
  onSubmit(form, () => {
    const chosen = rows.filter(({ aim }) => aim.value !== "none");
    const goalOf = ({ aim, target }) => (aim.value === "target" ? target.value : aim.value || null);
    meet({
      others: chosen.slice(1).map(({ number }) => number),
      goals: Object.fromEntries(chosen.map((row) => [row.number, goalOf(row)])),
    });
  });
  return ({ numbers }, faults) => {
    for (const { number, aim, target, beside } of faults.goal ? [] : rows) {
      const goal = study.choices().goals[number];
      if (goal !== undefined)
        aim.value = ["max", "min", null].includes(goal) ? (goal ?? "") : "target";
      else if (aim.value === "none" && numbers.includes(number)) aim.value = "";
      beside.hidden = aim.value !== "target";
      if (goal && !beside.hidden) target.value = goal;
    }
  };
}
