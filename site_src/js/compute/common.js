// What Python and the browser both know. A build writes common-data.js from qcdesigns/_common/.

import data from "./common-data.js";

let asShell = false;

/** Does some work with the sentences of the shell, which name flags and none of the page's controls. */
export async function inShellVoice(work) {
  asShell = true;
  try {
    return await work();
  } finally {
    asShell = false;
  }
}

/** The sentence "topic.when" with its slots filled. The slot `count` chooses its number. */
export function say(name, slots = {}) {
  const [topic, when] = name.split(".");
  const entry = (asShell && data.shell[name]) || data.sentences[topic][when];
  const text = typeof entry === "string" ? entry : entry[slots.count === 1 ? "one" : "other"];
  return text.replace(/\{(\w+)\}/g, (_, slot) => slots[slot]);
}

export const constants = (topic) => data.constants[topic];

/** A shared pattern that must match a whole text, as Python's `fullmatch` asks. */
export const anchored = (pattern) => new RegExp(`^(?:${pattern})$`);
