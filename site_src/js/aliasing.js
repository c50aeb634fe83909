// Which two-factor interactions are aliased with a chosen factor or interaction, and how strongly.

import { factorNames, loadMatrix } from "./catalog.js";
import { element, table } from "./dom.js";

function packColumns(matrix) {
  const columns = Array.from(matrix[0], () => new Int32Array(Math.ceil(matrix.length / 32)));
  matrix.forEach((run, row) =>
    run.forEach((entry, factor) => {
      if (entry < 0) columns[factor][row >> 5] |= 1 << row;
    }),
  );
  return columns;
}

function countBits(word) {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The interactions of two other factors, grouped by their aliasing index with the effect. */
function aliases({ columns, runs }, effect) {
  const product = (a, b) => a.map((word, i) => word ^ b[i]);
  const chosen = effect.map((factor) => columns[factor]).reduce(product);
  const others = [...columns.keys()].filter((factor) => !effect.includes(factor));
  const groups = new Map();
  others.forEach((first, place) => {
    const partial = product(chosen, columns[first]);
    for (const second of others.slice(place + 1)) {
      let negative = 0;
      for (let i = 0; i < partial.length; i++)
        negative += countBits(partial[i] ^ columns[second][i]);
      const strength = Math.abs(runs - 2 * negative) / runs; // exact: runs is a power of two
      if (!strength) continue;
      if (!groups.has(strength)) groups.set(strength, []);
      groups.get(strength).push(`X${first + 1}:X${second + 1}`);
    }
  });
  return [...groups].sort(([a], [b]) => b - a);
}

function panel(design, effect) {
  const name = effect.map((factor) => `X${factor + 1}`).join(":");
  const groups = aliases(design, effect);
  const rows = groups.map(([strength, names]) => [
    String(strength),
    String(names.length),
    names.join(", "),
  ]);
  const body = groups.length
    ? table(`Aliases in ${design.label}`, ["Strength", "Count", "Interactions"], rows, {
        classes: ["top", "top", "wraps"],
        box: "short",
      })
    : element("p", {}, `No interaction of two other factors is aliased with ${name}.`);
  return element("div", {}, element("h3", {}, design.label), body);
}

export default async function aliasing(box) {
  const { label, rival } = document.getElementById("design").dataset;
  const designs = await Promise.all(
    [label, rival]
      .filter(Boolean)
      .sort()
      .map(async (name) => {
        const matrix = await loadMatrix(name);
        return { label: name, runs: matrix.length, columns: packColumns(matrix) };
      }),
  );
  const options = () =>
    factorNames(designs[0].columns.length).map((name, index) => new Option(name, index));
  const first = element("select", {}, ...options());
  const second = element("select", {}, new Option("none", ""), ...options());
  const output = element("div", { className: "columns" });
  const show = () => {
    const effect = [...new Set([first.value, second.value].filter(Boolean))].map(Number);
    output.replaceChildren(...designs.map((design) => panel(design, effect)));
  };
  const fields = element(
    "div",
    { className: "fields" },
    element("label", {}, "Factor", first),
    element("label", {}, "In interaction with", second),
  );
  fields.addEventListener("change", show);
  box.append(fields, output);
  show();
}
