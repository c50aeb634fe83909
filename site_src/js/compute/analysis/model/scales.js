// A response can be analysed on any of these scales. Its own has the name null.

import { largest, mean, smallest } from "../../builtins/vectors.js";
import { range } from "../../maths/bits.js";

const [LARGEST_POWER, MOST_DIGITS] = [700, 8];

const exp = (z) => Math.exp(Math.min(z, LARGEST_POWER));
const scale = (takes, apply, slope, undo, direction = 1) => ({
  takes,
  apply,
  slope,
  undo,
  direction,
});
const [same, positive] = [(y) => y, (y) => y > 0];

export const SCALES = new Map([
  [null, scale(Number.isFinite, same, () => 1, same)],
  ["log", scale(positive, Math.log, (y) => 1 / y, exp)],
  [
    "sqrt",
    scale(
      (y) => y >= 0,
      Math.sqrt,
      (y) => 0.5 / Math.sqrt(y),
      (z) => Math.max(z, 0) ** 2,
    ),
  ],
  [
    "reciprocal",
    scale(
      positive,
      (y) => 1 / y,
      (y) => y ** -2,
      (z) => (z > 0 ? 1 / z : Infinity),
      -1,
    ),
  ],
  [
    "logit",
    scale(
      (y) => y > 0 && y < 1,
      (y) => Math.log(y / (1 - y)),
      (y) => 1 / (y * (1 - y)),
      (z) => 1 / (1 + exp(-z)),
    ),
  ],
]);

/** Return what the results are divided by: 100 where the logit takes them as percentages. */
export const wholeOf = (scale, values) => (scale === "logit" && Math.max(...values) > 1 ? 100 : 1);

/** Return the results as the scale takes them, which is divided by their whole. */
export function sharesOf(scale, values) {
  const whole = wholeOf(scale, values);
  return values.map((value) => value / whole);
}

/** List the scales on which all these results have a value. */
export const scalesTaking = (values) =>
  [...SCALES.keys()].filter((name) => sharesOf(name, values).every(SCALES.get(name).takes));

/** Return the step in which results were recorded: 1 or 5 times a power of ten, or else 0. */
export function stepOf(values) {
  const power = Math.floor(Math.log10(largest(values.map(Math.abs))) + 1e-9);
  const steps = range(MOST_DIGITS).flatMap((n) =>
    [1, 0.5].map((times) => times * 10 ** (power - n)),
  );
  const divides = (step) => values.every((y) => Math.abs(y / step - Math.round(y / step)) < 1e-6);
  return steps.find(divides) ?? 0;
}

/** Return the log of the scale's slope at each result. A root's is taken a little above zero. */
export function logSlopes(scale, values) {
  const whole = wholeOf(scale, values);
  const least = scale === "sqrt" ? smallest(values.filter((value) => value > 0)) / 4 : -Infinity;
  return values.map((y) => Math.log(SCALES.get(scale).slope(Math.max(y, least) / whole) / whole));
}

/** Return the deviation that rounding gives results on a scale. */
export const roundingOn = (scale, values) =>
  stepOf(values) * Math.sqrt(mean(logSlopes(scale, values).map((log) => Math.exp(2 * log))) / 12);
