// The whole wordlength pattern, fetched from the record when it is opened.

import { loadJson } from "./catalog.js";
import { element, showError, table } from "./dom.js";

export default function pattern(details) {
  const { label } = document.getElementById("design").dataset;
  const body = details.appendChild(element("div"));
  details.addEventListener("toggle", async () => {
    if (!details.open || body.querySelector("table")) return;
    body.replaceChildren(element("p", {}, "Loading…"));
    try {
      const { wlp } = await loadJson(`designs/${label}/${label}.json.gz`);
      const rows = wlp.map((term, k) => [`A${k}`, term]);
      body.replaceChildren(
        table("The whole pattern", ["Term", "Value"], rows, {
          classes: ["", "digits"],
          box: "short",
        }),
      );
    } catch (error) {
      body.replaceChildren(showError(error));
    }
  });
}
