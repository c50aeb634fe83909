// A form's entries are kept with the page's place in the history, so that a reload or Back restores
// them. They never enter the address, and go when the tab does. A file input cannot be filled so.

const propertyOf = (field) => (field.type === "checkbox" ? "checked" : "value");
const fieldsOf = (form) => [...form.elements].filter(({ name, type }) => name && type !== "file");

/** Fills the form with what was kept, if anything, and tells whether there was. */
export function restore(form) {
  const kept = history.state?.[form.id];
  for (const field of fieldsOf(form)) {
    if (kept && field.name in kept) field[propertyOf(field)] = kept[field.name];
  }
  return Boolean(kept);
}

export function keep(form) {
  const entries = fieldsOf(form).map((field) => [field.name, field[propertyOf(field)]]);
  keepState(form.id, Object.fromEntries(entries));
}

/** Keeps any value under this name in `history.state`. */
export function keepState(name, value) {
  try {
    history.replaceState({ ...history.state, [name]: value }, "");
  } catch {
    // A browser limits how much is kept and how often. The page works without it.
  }
}
