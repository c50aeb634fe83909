// The analysis page's controls for how a file is read: its response, repeats, numbers and columns.

import { element } from "./dom.js";

const ROLES = {
  factor: "factor",
  recorded: "factor, as recorded",
  category: "factor, numbers as names",
  block: "block",
  "whole plot": "whole plot",
  order: "run order",
  other: "not used",
};

const titleOf = ({ name, number, turned }) => name || `${turned ? "Row" : "Column"} ${number}`;

/**
 * The controls only show the choices. `change` is given a function that turns the choices so far
 * into what the user has changed. All that the user has not said is left to the reader.
 */
export function readingChoices(form, change) {
  const [roleBox, repeatBox] = ["roles", "repeats"].map((id) => document.getElementById(id));
  const { response: responses, decimal, scale, leaveOut, noNoise } = form.elements;
  let [listed, own] = [null, null];
  const ticks = () => [...repeatBox.querySelectorAll("input")];

  function changed({ name, value, checked, dataset }, { roles, scales }) {
    if (dataset.number) return { roles: { ...roles, [dataset.number]: value } };
    if (name === "response") return { response: Number(value) || null };
    if (name === "scale") return { scales: { ...scales, [own]: value } };
    if (name) return { [name]: name === "noNoise" ? checked : value };
    return { repeat: ticks().flatMap((tick) => (tick.checked ? Number(tick.value) : [])) };
  }
  form.addEventListener("change", ({ target }) => change((choices) => changed(target, choices)));
  form.addEventListener("submit", (event) => event.preventDefault());

  function list(columns) {
    const options = columns.map((column) => new Option(titleOf(column), column.number));
    responses.replaceChildren(new Option("choose", ""), ...options);
    const selects = columns.map((column) => {
      const parts = Object.entries(ROLES).map(([role, text]) => new Option(text, role));
      const taken = element("option", { value: "response", disabled: true }, "response");
      const select = element("select", {}, ...parts, taken);
      select.dataset.number = column.number;
      return element("label", {}, titleOf(column), select);
    });
    roleBox.replaceChildren(...selects);
    const labels = columns.map((column) => {
      const box = element("input", { type: "checkbox", value: column.number });
      return element("label", { className: "tick" }, box, ` ${titleOf(column)}`);
    });
    repeatBox.replaceChildren(...labels);
  }

  return {
    /** Moves to the control of these roles by column, of these rows, or else of the scale. */
    focus(roles, rows) {
      if (!roles) return (rows ? leaveOut : scale).focus();
      roleBox.closest("details").open = true;
      return roleBox.querySelector(`[data-number="${Object.keys(roles)[0]}"]`).focus();
    },

    /** The controls are made anew only for other columns, so that none loses the focus. */
    show({ columns, likely }, choices) {
      const { roles, response, repeat } = choices;
      const key = JSON.stringify(columns.map(({ number, name }) => [number, name]));
      if (key !== listed) list(columns);
      [listed, own] = [key, repeat[0] ?? response ?? likely[0]];
      for (const tick of ticks()) tick.checked = repeat.includes(Number(tick.value));
      [responses.disabled, responses.value] = [repeat.length > 0, repeat.length ? "" : (own ?? "")];
      [decimal.value, leaveOut.value] = [choices.decimal, choices.leaveOut];
      [scale.value, noNoise.checked] = [choices.scales[own] ?? "", choices.noNoise];
      const taken = repeat.length ? repeat : [own, ...choices.others];
      columns.forEach(({ number, role }, index) => {
        const part = (role === "factor" && roles[number]) || (role in ROLES ? role : "other");
        roleBox.children[index].control.value = taken.includes(number) ? "response" : part;
        repeatBox.children[index].hidden = role !== "response" && role !== "outcome";
      });
      repeatBox.parentElement.hidden = repeatBox.querySelectorAll("label:not([hidden])").length < 2;
      const count = columns.filter(({ role }) => role === "factor").length;
      roleBox.previousElementSibling.textContent = `Columns: ${count} taken as factors. Open to correct them.`;
      form.hidden = false;
    },
  };
}
