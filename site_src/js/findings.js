// The findings of an analysis: sentences, then plots, then tables. As templates/report.html.

import { element, table } from "./dom.js";

const LONG = 40; // rows, from which a table scrolls on a screen

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, typeof value === "number" ? `${value}%` : value);
  }
  node.append(...children);
  return node;
}

const colour = ({ second }) => (second ? "reg" : "qc");
const label = (text, anchor, place) => shape("text", { "text-anchor": anchor, ...place }, text);
const caption = (title, text) =>
  element("figcaption", {}, element("strong", {}, `${title}.`), ` ${text}`);
const key = (name) => element("span", { className: `key ${name}` });

const segment = (kind, a, b) => shape("line", { class: kind, x1: a.x, y1: a.y, x2: b.x, y2: b.y });

function drawn(plot) {
  const svg = shape(
    "svg",
    { class: "plot", role: "img", "aria-label": plot.title },
    ...plot.y_ticks.flatMap(({ at: y, text }) => [
      shape("line", { x2: 100, y1: y, y2: y }),
      label(text, "end", { x: "-6", y, dy: "4" }),
    ]),
    ...plot.x_ticks.map(({ at: x, text }) => label(text, "middle", { x, y: 100, dy: "18" })),
    label(plot.x_title, "middle", { x: 50, y: 100, dy: "36" }),
    ...plot.lines.map(({ start, end }) => segment(`trace ${colour(start)}`, start, end)),
    ...plot.labels.flatMap(({ text, end, point }) => [
      segment("leader", end, point),
      label(text, "end", { x: end.x, y: end.y, dx: "-2", dy: "4" }),
    ]),
    ...plot.points.map((p) => shape("circle", { class: colour(p), cx: p.x, cy: p.y, r: "3.5" })),
  );
  svg.style.height = `${plot.height}px`;
  const legend = plot.key && [
    key("qc"),
    ` ${plot.key.first}`,
    element("br"),
    key("reg"),
    ` ${plot.key.second} (dashed)`,
  ];
  return element(
    "figure",
    { className: "chart" },
    caption(plot.title, plot.caption),
    svg,
    legend && element("p", { className: "legend" }, ...legend),
  );
}

function drawnBars({ title, caption: text, bars, limit }) {
  const cells = bars.flatMap((bar) => [
    element("span", {}, bar.name),
    element(
      "span",
      { className: "track" },
      element("span", { className: `key ${colour(bar)}`, style: `width: ${bar.length}%` }),
      limit && element("span", { className: "limit", style: `left: ${limit}%` }),
    ),
    element("span", {}, bar.text),
  ]);
  return element(
    "figure",
    { className: "chart" },
    caption(title, text),
    element("div", { className: "chances" }, ...cells),
  );
}

export const paragraphs = (lines, className) =>
  lines.map((line) => element("p", { className }, line));

/** The button that acts on a doubt, if it has an `action`. */
export const buttonFor = (action, act) =>
  action
    ? [element("button", { className: "md-button", onclick: () => act(action) }, action.text)]
    : [];

/** Doubts come first, each with its button. */
export const sentencesOf = ({ sections, actions }, act) =>
  sections.flatMap(({ title, lines }, place) => [
    element("h2", {}, title),
    ...paragraphs(lines, "finding").flatMap((line, i) => [
      line,
      ...buttonFor(!place && actions[i], act),
    ]),
  ]);

export const figuresOf = ({ title, caption, header, rows }, heading = "h2") => [
  element(heading, {}, title),
  ...paragraphs([caption], "hint"),
  table(heading === "h2" ? title : `${title} of your model`, header, rows, {
    classes: header.map((_, column) => (column ? "n" : "wraps")),
    box: rows.length > LONG ? "short" : "",
  }),
];

export const evidenceOf = (view) => [
  element("h2", {}, "Plots"),
  element("div", { className: "columns" }, ...view.charts.map(drawnBars), ...view.plots.map(drawn)),
  ...view.tables.flatMap((figures) => figuresOf(figures)),
  ...paragraphs(view.equations, "hint"),
  ...(view.notes.length ? [element("h2", {}, view.notes_title)] : []),
  ...paragraphs(view.notes, "hint"),
];
