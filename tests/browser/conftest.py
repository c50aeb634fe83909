"""Real Chromium against the whole site, served on localhost under a sub-path. Never skipped."""

import json
import re
import shutil
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from helpers import SITE_URL
from qcdesigns._site.server import make_server

UNSEEN_FEATURES = ("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "SpareRendererForSitePerProcess")
"""With these, each window starts processes that no page uses, which doubles a visit's cost."""
PATIENCE = 60_000
"""Milliseconds to wait for anything. No test times a page, and the tests share the machine."""

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def home(site):
    server, address = make_server(site, 0, SITE_URL)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield address
    server.shutdown()
    server.server_close()


@pytest.fixture(scope="session")
def browser():
    program = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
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
    """Without `search` the site's search is left empty: every page would take a second to index."""
    index = json.loads((site / "search" / "search_index.json").read_bytes())

    @contextmanager
    def visiting(search=False, **options):
        with browser.new_context(**options) as context:
            context.set_default_timeout(PATIENCE)
            if not search:
                empty = {**index, "docs": []}
                context.route("**/search_index.json", lambda route: route.fulfill(json=empty))
            visitor = Visitor(context, home)
            yield visitor
            assert visitor.faults == []

    return visiting


@pytest.fixture
def visitor(visit):
    with visit() as visitor:
        yield visitor
