// The site's data files, and its labels.

import { element } from "./dom.js";

export const ROOT = new URL("..", import.meta.url);
const LABEL = /^(qc|reg)-([1-9]\d{0,8})-([1-9]\d{0,8})-([a-z]+)$/;
const requests = new Map();

async function request(path) {
  const response = await fetch(new URL(path, ROOT)).catch(() => null);
  if (!response?.ok) throw new Error(`Could not load ${path}. Check the connection and try again.`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  // Some hosts have the browser unpack a .gz file, and others do not.
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** The unpacked bytes of a file of the site, fetched once. */
export function load(path) {
  if (!requests.has(path)) {
    requests.set(path, request(path));
    requests.get(path).catch(() => requests.delete(path));
  }
  return requests.get(path);
}

export async function loadJson(path) {
  return JSON.parse(new TextDecoder().decode(await load(path)));
}

export const loadCsv = (label) => load(`designs/${label}/${label}.csv.gz`);

/** The runs of a design, each an Int8Array of 1 and -1. */
export async function loadMatrix(label) {
  const lines = new TextDecoder()
    .decode(await loadCsv(label))
    .trimEnd()
    .split("\n");
  return lines.slice(1).map((line) => new Int8Array(line.split(",")));
}

export const factorNames = (count) => Array.from({ length: count }, (_, i) => `X${i + 1}`);

export function parseLabel(text) {
  const match = LABEL.exec(text.trim().toLowerCase());
  return (
    match && {
      label: match[0],
      family: match[1],
      runs: Number(match[2]),
      factors: Number(match[3]),
    }
  );
}

/** Every design of this site, parsed. Later revisions come later. */
export async function loadLabels() {
  return (await loadJson("finder/labels.json")).map(parseLabel);
}

/** The design with the fewest spare factors (or else the most factors), then the closest runs. */
export function nearest(designs, { family = "qc", runs = 0, factors }) {
  const distance = (design) => [
    Number(design.factors < factors),
    Math.abs(design.factors - factors),
    Math.abs(design.runs - runs),
    Number(design.family !== family),
  ];
  return designs.reduce((best, design) => {
    const held = distance(best);
    return distance(design)
      .map((part, i) => part - held[i])
      .find(Boolean) > 0
      ? best
      : design;
  });
}

export function link(path, text, className = "") {
  return element("a", { href: new URL(path, ROOT), className }, text);
}

export const designLink = (label) => link(`designs/${label}/`, label);
