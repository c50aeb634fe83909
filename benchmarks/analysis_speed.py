"""The experiments on which `make bench` times the analysis, and their timing in Chromium."""

import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, expect, sync_playwright

import qcdesigns
from qcdesigns._site.server import make_server


def experiment(runs: int, factors: int, active: int, folder: str) -> Path:
    """With so many main effects and four interactions, of 6 to 14 standard errors."""
    rng = np.random.default_rng(0)
    if runs == 2**factors:
        x = 1 - 2 * (np.arange(runs)[:, None] >> np.arange(factors) & 1)
    else:
        x = qcdesigns.design(runs=runs, factors=factors).matrix
    mains = x[:, rng.permutation(factors)[:active]]
    terms = np.hstack([mains, mains[:, :4] * mains[:, 1:5]])
    y = terms @ rng.uniform(6, 14, active + 4) / runs**0.5 + rng.normal(size=runs)
    header = ",".join([*(f"X{n + 1}" for n in range(factors)), "y"])
    path = Path(folder, f"{runs}x{factors}{f'-{active}-active' if active > 8 else ''}.csv")
    np.savetxt(path, np.column_stack([x, y]), "%g", ",", header=header, comments="")
    return path


@contextmanager
def opened_page(site: Path, path: str) -> Iterator[Page]:
    server, home = make_server(site, 0, None)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with server, sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("chromium-headless-shell")
        page = playwright.chromium.launch(executable_path=program).new_page()
        page.goto(home + path)
        page.wait_for_selector("html[data-ready]", state="attached")
        yield page
        server.shutdown()


def until(page: Page, act: Callable[[], object], selector: str) -> float:
    start = time.perf_counter()
    act()
    page.wait_for_selector(selector, timeout=0)
    return time.perf_counter() - start


def findings_seconds(page: Page, path: Path) -> float:
    return until(page, lambda: page.get_by_label("A CSV file").set_input_files(path), ".findings")


def answer_seconds(page: Page) -> list[float]:
    """Of a refit, a prediction and a goal, on a page that shows findings."""
    took = []
    for name, control in (("model", "input:checked"), ("predict", "button"), ("goal", "button")):
        form = f"form[name={name}]"
        page.locator(f"details:has({form}) summary").click()
        expect(page.locator(f"{form} + div")).to_be_empty()
        took.append(
            until(page, page.locator(f"{form} {control}").first.click, f"{form} + div .answer")
        )
    return took
