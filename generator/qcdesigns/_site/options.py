"""What a build is asked for."""

import hashlib
import re
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from qcdesigns._catalog.families import FAMILIES
from qcdesigns._catalog.labels import Label
from qcdesigns._catalog.run_sizes import ALL_RUN_SIZES, PAPER_RUN_SIZES
from qcdesigns._common import browser_module
from qcdesigns._errors import QCDesignsError
from qcdesigns._maths.theory import factor_range
from qcdesigns._resources import MKDOCS_CONFIG, REGISTRY, RELEASES, SCHEMAS, SITE_SOURCE, TEMPLATES

_URL = re.compile(r"https?://[\w.-]+(:\d+)?(/[\w.~%/-]*)?", re.ASCII)


@dataclass(frozen=True)
class BuildOptions:
    site_url: str | None = None
    run_sizes: tuple[int, ...] = ALL_RUN_SIZES
    paper_only: bool = False
    registry: Path = REGISTRY
    compact: bool = False
    repo_url: str | None = None

    def __post_init__(self) -> None:
        if self.site_url is not None:
            address = _checked_url("--site-url", self.site_url, "home page")
            object.__setattr__(self, "site_url", f"{address}/")
        if self.repo_url is not None:
            address = _checked_url("--repo-url", self.repo_url, "repository's page")
            object.__setattr__(self, "repo_url", address.removesuffix(".git"))

    @property
    def partial(self) -> bool:
        return self.paper_only or set(self.run_sizes) != set(ALL_RUN_SIZES)

    def includes(self, label: Label) -> bool:
        in_paper = label.runs in PAPER_RUN_SIZES and label.factors in factor_range(label.runs)
        in_paper &= FAMILIES[label.family].in_paper
        return label.runs in self.run_sizes and (in_paper or not self.paper_only)

    def describe(self) -> dict[str, Any]:
        """The options and a digest of the inputs, from which `serve` tells that a site is stale."""
        inputs = hashlib.sha256(version("qcdesigns").encode())
        folders = (TEMPLATES, SITE_SOURCE, SCHEMAS)
        sources = [
            path for folder in folders for path in sorted(folder.rglob("*")) if path.is_file()
        ]
        for path in (self.registry, RELEASES, MKDOCS_CONFIG, *sources):
            inputs.update(path.read_bytes())
        inputs.update(browser_module())
        return self.chosen() | {"inputs": inputs.hexdigest()}

    def chosen(self) -> dict[str, Any]:
        """The options as JSON values."""
        options = asdict(self) | {"run_sizes": list(self.run_sizes)}
        options["own_registry"] = options.pop("registry") == REGISTRY
        return options | {"partial": self.partial}


def _checked_url(flag: str, url: str, page: str) -> str:
    """The address without a slash at its end."""
    if not _URL.fullmatch(url):
        raise QCDesignsError(
            f"{flag} is {url!r}. Give the address of the {page}, starting "
            "with http:// or https://, without spaces, a query or a fragment."
        )
    return url.rstrip("/")
