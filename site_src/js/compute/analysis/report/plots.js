// These functions make the plots of the findings.

import { constants, say } from "../../common.js";
import { leadingFactors, rankedFactors } from "../inference/shares.js";
import { contours } from "./contours.js";
import { Axis, bar, labelled, line, mark, place, plot, responseText } from "./drawing.js";
import { halfNormal, pareto } from "./size-plots.js";
import { rounded } from "../../builtins/vectors.js";
import { percent, shareText, termText } from "./wording.js";

const SHOWN = constants("findings");

export const charts = (findings) =>
  findings.no_noise ? [shares(findings)] : [...pareto(findings), chances(findings)];

export function plots(findings) {
  const name = responseText(findings);
  return [
    ...contours(findings, name),
    ...(findings.no_noise ? [] : halfNormal(findings)),
    residuals(findings, name),
    ...effects(findings, name),
  ].map(fitting);
}

/** Shorten the texts that would run into each other, or off the plot. */
function fitting(own) {
  const room = Math.max(Math.floor(SHOWN.axis_letters / Math.max(own.x_ticks.length, 1)), 3);
  const named = !own.x_ticks.every(({ text }) => /^[-0-9.]+$/.test(text));
  return {
    ...own,
    x_title: cut(own.x_title, SHOWN.axis_letters),
    x_ticks: own.x_ticks.map(({ at, text }) => ({ at, text: named ? cut(text, room) : text })),
    labels: own.labels.map((label) => ({ ...label, text: cut(label.text, SHOWN.label_letters) })),
  };
}

/** Leave out the middle of a long text, since names often differ only at one end. */
function cut(text, most) {
  const [letters, tail] = [[...text], (most - 1) >> 1];
  if (letters.length <= most) return text;
  return [...letters.slice(0, most - 1 - tail), "\u2026", ...letters.slice(-tail)].join("");
}

function shares(findings) {
  const sizes = findings.factors.map(({ share }) => share);
  const [leading, shown] = [
    leadingFactors(sizes),
    rankedFactors(sizes).slice(0, SHOWN.most_labels),
  ];
  const longest = Math.max(...sizes, 1e-9);
  const bars = shown.map((f) =>
    bar(
      findings.factors[f].name,
      place(sizes[f] / longest),
      shareText(sizes[f]),
      leading.includes(f),
    ),
  );
  const parts = [say("plots.shares_caption", { name: responseText(findings) })];
  if (shown.length < sizes.length)
    parts.push(say("plots.only_the_largest", { count: shown.length }));
  return { title: say("plots.shares_title"), caption: parts.join(" "), bars, limit: null };
}

function chances({ factors }) {
  const ranked = factors.toSorted((a, b) => rounded(b.probability, 6) - rounded(a.probability, 6));
  const bars = ranked.map(({ name, probability }) =>
    bar(name, place(probability), percent(probability)),
  );
  let caption = say("plots.chances_of_all");
  if (bars.length > SHOWN.most_bars)
    caption = say("plots.chances_of_leading", { count: SHOWN.most_bars });
  return {
    title: say("plots.chances_title"),
    caption,
    bars: bars.slice(0, SHOWN.most_bars),
    limit: null,
  };
}

/** Yield a plot of what the model predicts along each leading term, all on one scale. */
function effects({ fit }, name) {
  const y = new Axis([fit.mean, ...fit.profiles.flatMap(({ values }) => values.flat())], {
    upward: true,
  });
  return fit.profiles.map((own) => profile(own, y, name));
}

/** Plot a profile. Two lines are told apart by a key, and more by labels. */
function profile({ term, levels, beside, values, joined }, y, name) {
  const places = levels.map((_, index) => place((index + 0.5) / levels.length));
  const traces = values.map((own, index) =>
    own.map((value, i) => mark(places[i], y.at(value), index % 2 > 0)),
  );
  const [first, second] = beside.map((level) => `${term.at(-1)} = ${level}`);
  const named = beside.length > 2 ? beside.map((level, i) => [level, traces[i].at(-1)]) : [];
  const every = joined ? levels.length >> 1 : 1;
  return plot({
    title: say(beside.length ? "plots.interaction_title" : "plots.main_effect_title", {
      term: termText(term),
    }),
    caption: say("plots.effect_caption", { name }),
    x_title: term[0],
    x_ticks: levels.map((text, i) => ({ at: places[i], text })).filter((_, i) => i % every === 0),
    y_ticks: y.ticks,
    points: joined ? [] : traces.flat(),
    lines: traces.flatMap((trace) => trace.slice(1).map((end, i) => line(trace[i], end))),
    labels: labelled(
      named.sort((a, b) => b[1].y - a[1].y),
      SHOWN.plot_height,
    ),
    key: beside.length === 2 ? { first, second } : null,
  });
}

function residuals({ fit, doubts }, name) {
  const runs = fit.residuals;
  const largest = Math.max(
    ...runs.map((run) => Math.abs(run.residual)),
    1e-9 * Math.abs(runs[0].observed),
  );
  const x = new Axis([0, ...runs.map((run) => run.order)], { upward: false });
  const y = new Axis([-largest, largest], { upward: true });
  const doubted = new Set(doubts.flatMap(({ rows }) => rows));
  const points = runs.map((run) => mark(x.at(run.order), y.at(run.residual), doubted.has(run.row)));
  const named = runs.flatMap(({ row }, i) =>
    points[i].second ? [[say("plots.row", { row }), points[i]]] : [],
  );
  const caption = say("plots.residuals_caption", { name });
  return plot({
    title: say("plots.residuals_title"),
    caption: named.length ? `${caption} ${say("plots.residuals_doubted")}` : caption,
    x_title: say("plots.residuals_axis"),
    x_ticks: x.ticks,
    y_ticks: y.ticks,
    points,
    lines: [line(mark(0, y.at(0)), mark(100, y.at(0)))],
    labels: labelled(
      named.sort((a, b) => b[1].y - a[1].y),
      SHOWN.plot_height,
    ),
  });
}
