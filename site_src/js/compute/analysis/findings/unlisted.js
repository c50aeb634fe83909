// A classical test can find a term that is too improbable to be listed.

import { constants } from "../../common.js";
import { roundedSize } from "../model/ties.js";
import { keyOf } from "../report/wording.js";

/** List the terms without a verdict that pass their classical tests, the strongest first. */
export function significantButUnlisted({ terms, either, effects, contrasts }) {
  const listed = new Set(
    [...terms.map((item) => item.contrast ?? []), ...either.flat()].map(keyOf),
  );
  return [...effects, ...contrasts]
    .filter(({ p_value: p }) => p !== null && p < constants("classical").level)
    .sort((a, b) => roundedSize(a.p_value) - roundedSize(b.p_value))
    .map(({ term }) => term)
    .filter((term) => !listed.has(keyOf(term)));
}
