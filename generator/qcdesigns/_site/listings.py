"""The pages that span many designs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from qcdesigns._catalog.families import FAMILIES
from qcdesigns._catalog.releases import releases, this_release
from qcdesigns._catalog.run_sizes import PAPER_RUN_SIZES, RUN_SIZES, SITE_RUN_SIZES, is_on_request
from qcdesigns._maths.theory import paper_group
from qcdesigns._site.charts import lead_plot, resolution_plot
from qcdesigns._site.design_pages import BuiltSize
from qcdesigns._site.options import BuildOptions
from qcdesigns._site.rendering import write_page
from qcdesigns._writing.citations import citations


def write_listings(
    options: BuildOptions,
    docs: Path,
    built: Sequence[BuiltSize],
    archives: dict[int, int],
) -> None:
    rows = [size.row for size in built]
    by_runs = {runs: [row for row in rows if row.runs == runs] for runs in SITE_RUN_SIZES}
    theory = [row for row in rows if row.b_columns is not None and not is_on_request(row.runs)]
    statuses: dict[str, dict[int, Counter[str]]] = {key: defaultdict(Counter) for key in FAMILIES}
    for design in (design for size in built for design in size.summaries if design["current"]):
        statuses[design["family"]][design["runs"]][design["status"]] += 1
    shared = {
        "options": options,
        "by_runs": by_runs,
        "archives": archives,
        "groups": {runs: paper_group(runs) for runs in RUN_SIZES},
        "theory": theory,
        "in_paper": [row for row in theory if row.runs in PAPER_RUN_SIZES],
        "wins": {s: [row for row in rows if row.beats == s] for s in ("any", "published", "found")},
        "overtaken": sum(row.overtaken for row in rows),
        "statuses": statuses,
        "at_floor": [row for row in rows if row.meets_bound],
        "superseded": [d for size in built for d in size.summaries if not d["current"]],
        "releases": releases(),
        "no_counts": Counter[str](),
    }
    write_page(docs, "index", "home.md", **shared)
    write_page(docs, "runs/index", "coverage.md", **shared)
    write_page(docs, "theory/index", "theory.md", **shared)
    write_page(docs, "wins/index", "wins.md", **shared)
    large = [row for row in rows if is_on_request(row.runs) and row.qc]
    write_page(docs, "large/index", "large.md", rows=large, **shared)
    write_page(docs, "cite/index", "cite.md", citations=citations(None, options.site_url), **shared)
    write_page(docs, "sheet/index", "sheet.md")
    write_page(docs, "analyze/index", "analyze.md", version=this_release().version)
    for runs, sized in by_runs.items():
        page = f"runs/{runs}/index"
        if runs in RUN_SIZES:
            plots = (resolution_plot(sized), lead_plot(sized)) if sized else None
            write_page(docs, page, "runs.md", runs=runs, rows=sized, plots=plots, **shared)
        elif sized:
            write_page(docs, page, "other-runs.md", runs=runs, rows=sized, **shared)
