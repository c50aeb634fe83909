"""The written pages of site_src/, made ready for MkDocs."""

import re
import shutil
from pathlib import Path

from latex2mathml.converter import convert

from qcdesigns._common import BROWSER_MODULE, browser_module
from qcdesigns._manifest import files_in
from qcdesigns._resources import SCHEMAS, SITE_SOURCE, TEMPLATES
from qcdesigns._site.rendering import render

_CODE_OR_FORMULA = re.compile(r"```.*?```|`[^`\n]*`|\$\$(.+?)\$\$|\$([^$\n]+)\$", re.DOTALL)


def _sources() -> dict[str, Path]:
    """Return the files that are copied, by their paths in the site."""
    pages = {name: SITE_SOURCE / name for name in files_in(SITE_SOURCE)}
    return (
        {name: path for name, path in pages.items() if not name.startswith("overrides/")}
        | {f"schemas/{name}": SCHEMAS / name for name in files_in(SCHEMAS)}
        | {"js/report-template.txt": TEMPLATES / "report.html"}
    )


def manual_files() -> set[str]:
    """Return the paths of all that `stage_manual` writes."""
    return {*_sources(), BROWSER_MODULE}


def stage_manual(docs: Path) -> None:
    """Copy the pages, styles, scripts and schemas, with each formula typeset as MathML."""
    for name, path in _sources().items():
        (docs / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, docs / name)
    (docs / BROWSER_MODULE).write_bytes(browser_module())
    for page in docs.rglob("*.md"):
        text = _CODE_OR_FORMULA.sub(_typeset, page.read_text(encoding="utf-8"))
        page.write_text(text, encoding="utf-8")


def _typeset(match: re.Match[str]) -> str:
    if match[1]:
        return convert(match[1], display="block")
    # Markdown takes a line that starts with bare MathML for a block.
    return render("formula.html", mathml=convert(match[2])).strip() if match[2] else match[0]
