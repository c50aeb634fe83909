// A classical test can find a term that is too improbable to be listed.

import { constants } from "../../common.js";
import { keyOf } from "../report/wording.js";

/** List the terms without a verdict that pass their tests in the classical table. */
export function significantButUnlisted({ terms, either, effects, contrasts }) {
  const listed = new Set(
    [...terms.map((item) => item.contrast ?? []), ...either.flat()].map(keyOf),
  );
  return [...effects, ...contrasts]
    .filter(({ p_value: p }) => p !== null && p < constants("classical").level)
    .map(({ term }) => term)
    .filter((term) => !listed.has(keyOf(term)));
}
