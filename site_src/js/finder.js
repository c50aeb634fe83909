// The finder. It chooses from a factor count's ladder as qcdesigns/_catalog/finder.py does.

import { designLink, link, loadJson, loadLabels, nearest } from "./catalog.js";
import { element, showError } from "./dom.js";

const ROMAN = { III: 3, IV: 4, V: 5, VI: 6, VII: 7, VIII: 8 };
const FEWEST_FACTORS = 5;
const MOST_FACTORS = 1023;

/** The query as numbers. What cannot be used is explained, and replaced by the nearest thing. */
function understand(query, notices) {
  function count(name, title) {
    const text = (query.get(name) ?? "").trim();
    const plain = text.replace(/(?<=\d)[, ](?=\d{3}$)/, "");
    if (/^\d{1,9}$/.test(plain) && Number(plain) > 0) return Number(plain);
    if (!text) return null;
    const guess = Math.ceil(Number(/\d{1,9}(\.\d+)?/.exec(text)?.[0] ?? 0)) || null;
    const instead = guess ? `This is the answer for ${guess}.` : "It was left out.";
    notices.push(`${title} must be a whole number of at least 1, not “${text}”. ${instead}`);
    return guess;
  }
  const [factors, maxRuns] = [count("factors", "Factors"), count("max_runs", "Most runs")];
  const text = (query.get("min_resolution") ?? "").trim();
  const [, above, below] =
    /^(\d{1,9}(?:\.\d+)?)(?:\/([1-9]\d*))?$/.exec(text.replace(",", ".")) ?? [];
  const minResolution =
    ROMAN[text.toUpperCase()] ?? (above ? Number(above) / Number(below ?? 1) : null);
  if (text && minResolution === null) {
    notices.push(
      `Least resolution must be a number such as 3.5, 4 or IV, not “${text}”. It was left out.`,
    );
  }
  return { factors, maxRuns, minResolution };
}

/** A design with more factors that reaches the resolution in fewer runs than `runs`. */
function shortcut(steps, least, runs) {
  for (const step of steps) {
    const close = Math.floor(least) <= step.resolution && step.resolution < least;
    const design = close && step.runs < runs && step.wider.find((d) => d.resolution >= least);
    if (design) {
      return ` ${design.label} reaches resolution ${design.resolution} in ${step.runs} runs, if its spare columns are left unused.`;
    }
  }
  return "";
}

/** The rungs within both limits; if there are none, the nearest ones and why. */
function choose(steps, { maxRuns, minResolution }) {
  const strong = steps.filter((step) => step.resolution >= (minResolution ?? 0));
  const small = steps.filter((step) => step.runs <= (maxRuns ?? Infinity));
  const chosen = strong.filter((step) => small.includes(step));
  const extra = shortcut(small, minResolution ?? 0, chosen[0]?.runs ?? Infinity);
  if (chosen.length)
    return { chosen: chosen.with(0, { ...chosen[0], why: chosen[0].why + extra }) };
  const resolution = minResolution === null ? "" : ` at resolution ${minResolution} or more`;
  const runs = maxRuns === null ? "" : ` in at most ${maxRuns} runs`;
  const reasons = [`No design in the catalog has ${steps[0].factors} factors${resolution}${runs}.`];
  if (strong.length) {
    chosen.push(strong[0]);
    reasons.push(`The fewest runs that will do is ${strong[0].runs}: ${strong[0].label}.`);
  }
  if (small.length || !strong.length) {
    const best = (small.length ? small : steps).reduce((a, b) =>
      b.resolution > a.resolution ? b : a,
    );
    const within = small.length && maxRuns !== null ? " within that many runs" : "";
    chosen.push(best);
    reasons.push(`The highest resolution${within} is ${best.resolution}: ${best.label}.`);
  }
  return { chosen, shortfall: reasons.join(" ") + extra };
}

function outOfRange(factors, offered) {
  if (factors < FEWEST_FACTORS) {
    return [
      `The catalog starts at ${FEWEST_FACTORS} factors. For ${factors}, run the full factorial in ${2 ** factors} runs: nothing is aliased in it. The nearest design is below; leave its spare columns unused.`,
    ];
  }
  if (factors > MOST_FACTORS) {
    return [
      `The finder covers ${FEWEST_FACTORS} to ${MOST_FACTORS} factors. For more, see the designs in `,
      link("large/", "2048 and 4096 runs"),
      ", or split the experiment. The largest design here is below.",
    ];
  }
  return [
    `This copy of the catalog has no design for ${factors} factors. The nearest has ${offered}.`,
  ];
}

function meaning(resolution) {
  if (resolution >= 5)
    return "main effects and two-factor interactions are all clear of each other";
  if (resolution >= 4) return "main effects are clear of two-factor interactions";
  return `some two-factor interactions are ${resolution > 3 ? "partly" : "fully"} confused with main effects`;
}

function card(step, heading, first) {
  const button = (format, text, primary) => {
    const node = element(
      "button",
      { type: "button", className: `md-button${primary ? " md-button--primary" : ""}` },
      text,
    );
    Object.assign(node.dataset, { download: format, label: step.label });
    return node;
  };
  const status = element("span", { className: `status status-${step.status}` }, step.status);
  const rival = step.alternative
    ? [" The other design of this size is ", designLink(step.alternative), "."]
    : [];
  const node = element(
    "section",
    { className: `choice${first ? " first" : ""}` },
    element("h3", {}, `${heading}${step.runs} runs, `, designLink(step.label)),
    element(
      "p",
      {},
      status,
      ` A ${step.family === "qc" ? "QC" : "regular"} design of resolution ${step.resolution}: ${meaning(step.resolution)}.`,
    ),
    !first && step.buys ? element("p", {}, element("strong", {}, step.buys)) : null,
    element("p", {}, step.why, ...rival),
    element(
      "p",
      { className: "buttons" },
      button("csv", "Download CSV", first),
      button("xlsx", "Excel workbook"),
      link(`sheet/?design=${step.label}`, "Make a run sheet", "md-button"),
    ),
  );
  node.dataset.label = step.label;
  return node;
}

async function answer(query) {
  const notices = [];
  const wanted = understand(query, notices);
  const notice = (...parts) => element("p", { className: "notice" }, ...parts);
  if (wanted.factors === null) {
    return [
      notice(
        ...notices,
        " Enter how many factors you have, such as 103, or browse by run size below.",
      ),
    ];
  }
  const parts = notices.map((text) => notice(text));
  const { factors } = nearest(await loadLabels(), wanted);
  if (factors !== wanted.factors) parts.push(notice(...outOfRange(wanted.factors, factors)));
  const { chosen, shortfall } = choose(await loadJson(`finder/${factors}.json`), wanted);
  if (shortfall) parts.push(notice(shortfall));
  if (shortfall || factors !== wanted.factors) {
    const closest = shortfall ? chosen : chosen.slice(0, 1);
    return [
      ...parts,
      element("h2", {}, "The nearest we have"),
      ...closest.map((step) => card(step, "", false)),
    ];
  }
  const [first, ...larger] = chosen;
  parts.push(element("h2", {}, `For ${factors} factors`), card(first, "Recommended: ", true));
  if (larger.length)
    parts.push(element("h2", {}, "With more runs"), ...larger.map((step) => card(step, "", false)));
  return parts;
}

export default async function finder(form) {
  const results = document.getElementById("results");
  let latest = null;

  async function show(asked) {
    const query = (latest = new URLSearchParams(location.search));
    const inputs = [...form.querySelectorAll("input")];
    for (const input of inputs) input.value = query.get(input.name) ?? "";
    const any = asked || inputs.some((input) => query.has(input.name));
    const parts = any ? await answer(query).catch((error) => [showError(error)]) : [];
    if (query === latest) results.replaceChildren(...parts);
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const filled = [...new FormData(form)].filter(([, value]) => value.trim());
    history.pushState(
      null,
      "",
      filled.length ? `?${new URLSearchParams(filled)}` : location.pathname,
    );
    await show(true);
    (results.querySelector(".notice, .choice") ?? results).scrollIntoView({ block: "nearest" });
  });
  addEventListener("popstate", () => show(false));
  await show(false);
}
