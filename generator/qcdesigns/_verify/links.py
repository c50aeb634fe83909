"""Every local link of every page, with its fragment."""

import html
import posixpath
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

_LINK = re.compile(r'\s(?:href|src|action)="([^"]*)"')
_ID = re.compile(r'\sid="([^"]*)"')
_PARSED = cache(urlsplit)


def broken_links(site: Path, files: set[str], site_url: str | None) -> Iterator[str]:
    prefix = urlsplit(site_url or "/").path

    def text(page: str) -> str:
        return (site / page).read_text(encoding="utf-8", errors="replace")

    @cache
    def anchors(page: str) -> set[str]:
        return set(_ID.findall(text(page)))

    for page in sorted(name for name in files if name.endswith(".html")):
        for link in sorted(set(_LINK.findall(text(page)))):
            address = html.unescape(link)
            if site_url and address.startswith(site_url):
                address = prefix + address.removeprefix(site_url)
            parts = _PARSED(address)
            if parts.scheme or parts.netloc:
                continue
            target = _target(page, unquote(parts.path), prefix, files)
            if target not in files:
                yield f"{page}: its link to {link} leads nowhere"
            elif parts.fragment and unquote(parts.fragment) not in anchors(target):
                yield f"{page}: its link to {link} names no part of that page"


def _target(page: str, path: str, prefix: str, files: set[str]) -> str:
    if not path:
        return page
    if path.startswith("/"):
        if not (path + "/").startswith(prefix):
            return path
        name = posixpath.normpath(path[len(prefix) :])
    else:
        name = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
    return name if name in files else posixpath.normpath(f"{name}/index.html")
