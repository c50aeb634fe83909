"""Where the registry, templates and manual are: in the wheel, or at the top of a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "_data").is_dir()
ROOT = PACKAGE / "_data" if INSTALLED else PACKAGE.parents[1]

REGISTRY = ROOT / "catalog" / "registry.jsonl"
RELEASES = ROOT / "catalog" / "releases.toml"
SCHEMAS = ROOT / "catalog" / "schemas"
TEMPLATES = ROOT / "templates"
SITE_SOURCE = ROOT / "site_src"
MKDOCS_CONFIG = ROOT / "mkdocs.yml"
