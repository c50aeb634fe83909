"""Real Chromium against the whole site, served on localhost under a sub-path. Never skipped."""

import json
import re
import shutil
import threading
from contextlib import contextmanager, nullcontext

import pytest
from playwright.sync_api import expect, sync_playwright

from helpers import SITE_URL
from qcdesigns._site.server import make_server

PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
"""The first is Chromium without its windows and menus, which spares a third of a visit's cost."""
UNSEEN_FEATURES = ("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "SpareRendererForSitePerProcess")
"""With these, each window starts processes that no page uses, which doubles a visit's cost."""
PATIENCE = 60_000
"""Milliseconds to wait for anything. No test times a page, and the tests share the machine."""

expect.set_options(timeout=PATIENCE)


@contextmanager
def served(folder):
    server, address = make_server(folder, 0, SITE_URL)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with server:
        yield address
        server.shutdown()


@pytest.fixture(scope="session")
def home(site, tmp_path_factory):
    """The address of the site with an empty search: every page would take a second to index."""
    view = tmp_path_factory.mktemp("view")
    for part in site.iterdir():
        if part.name != "search":
            (view / part.name).symlink_to(part)
    index = json.loads((site / "search" / "search_index.json").read_bytes())
    (view / "search").mkdir()
    (view / "search" / "search_index.json").write_text(json.dumps({**index, "docs": []}))
    with served(view) as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    assert program, "Chromium is not on PATH: run `make test`, or install it"
    with sync_playwright() as playwright:
        # Our list of features replaces Playwright's, so a first launch tells us what that holds.
        with playwright.chromium.launch(executable_path=program) as first:
            command = first.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
        features = [*re.findall(r"--disable-features=(\S+)", command), *UNSEEN_FEATURES]
        flag = f"--disable-features={','.join(features)}"
        yield playwright.chromium.launch(executable_path=program, args=[flag])


class Visitor:
    """A browser tab that notes every error and every request that leaves the site."""

    def __init__(self, context, home):
        self.page, self.home, self.faults = context.new_page(), home, []
        self.page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on(
            "request",
            lambda r: r.url.startswith((home, "blob:", "data:")) or self.faults.append(r.url),
        )

    def open(self, path=""):
        self.page.goto(self.home + path)
        return self.ready()

    def open_absent(self, path):
        page = self.open(path)
        assert "404" in self.faults.pop(0)
        return page

    def ready(self):
        self.page.wait_for_selector("html[data-ready]", state="attached")
        return self.page

    def download(self, control):
        with self.page.expect_download() as started:
            control.click()
        return started.value.suggested_filename, started.value.path().read_bytes()


@pytest.fixture
def visit(browser, home, site):
    """Opens a window of its own. With `search`, the site's search is whole."""

    @contextmanager
    def visiting(search=False, **options):
        serving = served(site) if search else nullcontext(home)
        with serving as address, browser.new_context(**options) as context:
            context.set_default_timeout(PATIENCE)
            visitor = Visitor(context, address)
            yield visitor
            assert visitor.faults == []

    return visiting


@pytest.fixture
def visitor(visit):
    with visit() as visitor:
        yield visitor
