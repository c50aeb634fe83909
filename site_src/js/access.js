// Keyboard access to the parts of Material that lack it.

function focusScrollers() {
  for (const box of document.querySelectorAll(
    ".md-typeset__scrollwrap, .md-typeset math[display=block], .md-typeset pre > code",
  )) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

export function improveAccess() {
  for (const [name, title] of [
    ["__drawer", "Menu"],
    ["__search", "Search"],
  ]) {
    const label = document.querySelector(`.md-header__button[for="${name}"]`);
    Object.assign(label, { tabIndex: 0, role: "button", ariaLabel: title });
    label.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      // Material would click the label again, and so close what this opens.
      event.stopPropagation();
      event.preventDefault();
      label.click();
    });
  }
  new ResizeObserver(focusScrollers).observe(document.querySelector("main"));
}
