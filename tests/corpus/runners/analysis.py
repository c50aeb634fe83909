"""A file of results, with the `options` of `analyze`: its findings, its report and further runs."""

import qcdesigns
from qcdesigns._catalog.releases import this_release
from qcdesigns._resources import TEMPLATES


def loaded(_):
    return {
        "template": (TEMPLATES / "report.html").read_text(encoding="utf-8"),
        "version": this_release().version,
    }


def run(given):
    result = qcdesigns.analyze(given["path"], given.get("response"), **given.get("options", {}))
    found = result.to_dict()
    for own in (found, *found["responses"]):
        del own["format_version"]
    found["report"] = [
        line for line in result.to_html().split("\n") if ">The design is " not in line
    ]  # the page finds that
    if "follow_up" in given:
        sheet = result.follow_up(given["follow_up"])
        found |= {
            "follow_up": sheet._rows,
            "next_csv": sheet.to_csv().decode(),
            "next_notes": sheet.notes,
        }
    if "fold" in given:
        found["folded"] = result.fold(given["fold"])._rows
    if "axial" in given:
        found["axial"] = result.axial(given["axial"], given.get("axial_factors", ""))._rows
    return found
