// Filters for the table of a run size.

export default function filters(box) {
  const rows = [...document.querySelectorAll("tr[data-factors]")];
  const value = (name) => box.querySelector(`[data-filter="${name}"]`).value.trim();
  const status = box.querySelector("[role=status]");

  function apply() {
    const range = /^(\d*)\s*(?:([-\u2013]|to)\s*(\d*))?$/.exec(value("factors"));
    if (!range) {
      status.textContent = "Give factors as a number or a range, such as 20-40.";
      return;
    }
    const least = Number(range[1]);
    const most = Number(range[2] ? range[3] : range[1]) || Infinity;
    for (const row of rows) {
      const factors = Number(row.dataset.factors);
      const chosen = ["status", "verdict"].every(
        (name) => !value(name) || value(name) === row.dataset[name],
      );
      row.hidden = !(chosen && factors >= least && factors <= most);
    }
    status.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} sizes`;
  }

  box.addEventListener("input", apply);
  apply();
}
