"""Every speed and memory figure of the manual, side by side in one run: `make bench`."""

import argparse
import io
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from collections.abc import Callable
from itertools import combinations, count
from pathlib import Path

import numpy as np
import oapackage
import psutil
from analysis_speed import answer_seconds, experiment, findings_seconds, opened_page, until

import qcdesigns

PROGRAM = str(Path(sys.executable).with_name("qcdesigns"))
ROOT = Path(__file__).parents[1]
EARLIER_RELEASE = "4a32403"  # release 1.2.0
Timed = tuple[float, float, list[tuple[str, float]]]


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def median_seconds(call: Callable[[], object], repeats: int) -> float:
    return statistics.median(seconds(call) for _ in range(repeats))


def plain_matrix(runs: int, factors: int) -> np.ndarray:
    """A catalog matrix with its runs shuffled, so that nothing marks it as ours."""
    return np.random.default_rng(0).permutation(qcdesigns.design(runs=runs, factors=factors).matrix)


def row(what: str, measured: str, target: str, met: bool) -> None:
    print(f"| {what} | {measured} | {target}{'' if met else ' (MISSED)'} |", flush=True)


def against_oapackage(runs: int, factors: int, target: int) -> None:
    matrix = plain_matrix(runs, factors)
    theirs = seconds(oapackage.array_link((matrix.astype(int) + 1) // 2).GWLP)
    ours = median_seconds(lambda: qcdesigns.wlp(matrix), 201)
    measured = f"{ours * 1e3:.2f} ms against {theirs:.2f} s: {theirs / ours:,.0f} times as fast"
    what = f"`wlp`, {runs} x {factors}, against oapackage's GWLP"
    row(what, measured, f"{target:,} times", theirs / ours >= target)


def against_gram() -> None:
    matrix = plain_matrix(1024, 992)
    floats = matrix.astype(np.float32)
    pairs = [
        (seconds(lambda: qcdesigns.wlp(matrix)), seconds(lambda: floats @ floats.T))
        for _ in range(201)
    ]
    ours, gram = map(statistics.median, zip(*pairs, strict=True))
    measured = f"{ours * 1e3:.1f} ms against {gram * 1e3:.1f} ms: {ours / gram:.2f} times as long"
    row(
        "`wlp`, 1024 x 992, against the float32 Gram product", measured, "2 times", ours <= 2 * gram
    )


def process(arguments: list[str], folder: str, env: dict[str, str] | None = None) -> Timed:
    """Its seconds, the peak of its and its children's resident bytes, and its stages' seconds."""
    start, peak, marks = time.perf_counter(), 0, []
    with psutil.Popen(
        [PROGRAM, *arguments],
        cwd=folder,
        env=env,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as child:
        ended = threading.Event()

        def watch() -> None:
            nonlocal peak
            for sample in count():
                if ended.wait(0.02):
                    return
                try:
                    if sample % 10 == 0:  # finding them takes long enough to slow the command
                        family = [child, *child.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                except psutil.Error:
                    continue

        threading.Thread(target=watch).start()
        marks = [(line.strip(" .\n"), time.perf_counter()) for line in child.stderr]
        status = child.wait()
        end = time.perf_counter()
        ended.set()
    if status:
        sys.exit(f"qcdesigns {' '.join(arguments)} failed: {marks}")
    ends = [*(mark for _, mark in marks[1:]), end]
    return (
        end - start,
        peak,
        [(name, until - mark) for (name, mark), until in zip(marks, ends, strict=False)],
    )


def command(
    text: str, folder: str, repeats: int, limit: float, memory: float | None = None
) -> None:
    timing(text, [process(text.split(), folder) for _ in range(repeats)], limit, memory)


def timing(
    text: str, results: list[Timed], limit: float, memory: float | None, whose: str = ""
) -> None:
    took, _, stages = sorted(results)[len(results) // 2]
    peak = max(result[1] for result in results)
    measured, target = f"{took:.2f} s" if took < 10 else f"{took:.0f} s", f"{limit:g} s{whose}"
    if memory:
        measured, target = f"{measured}, {peak / 1e6:,.0f} MB", f"{target}, {memory / 1e9:g} GB"
    if stages:
        measured += f" ({', '.join(f'{name.lower()} {span:.1f} s' for name, span in stages)})"
    row(f"`{text}`", measured, target, took < limit and peak < (memory or float("inf")))


def analyses(folder: str) -> None:
    """Each size has its active factors, and its limits in the shell and in Chromium."""
    for runs, factors, active, limit, on_page in (
        (64, 56, 8, 1, 5),
        (128, 103, 8, 3, 15),
        (1024, 992, 8, 30, 150),
        (1024, 992, 300, 15, None),
        (2048, 11, 8, 5, 10),
        (4096, 12, 8, 5, None),
        (4096, 4032, 8, 30, None),
    ):
        path = experiment(runs, factors, active, folder)
        command(f"analyze {path.name}", folder, 3, limit, 1e9)
        if on_page is None:
            continue
        with opened_page(Path(folder, "site"), "analyze/") as page:
            took = findings_seconds(page, path)
            row("The same in Chromium", f"{took:.2f} s", f"{on_page} s", took < on_page)
            if runs == 128:
                each = answer_seconds(page)
                measured = ", ".join(f"{took:.2f} s" for took in each)
                row("Then a refit, a prediction and a goal", measured, "1 s each", max(each) < 1)


def sheets(folder: str) -> None:
    """The largest arrangement, and 30 interactions among 64 factors, also in Chromium."""
    names = [f"F{number}" for number in range(64)]
    pairs = np.random.default_rng(0).permutation([*combinations(names, 2)])[:30]
    listed, named = "\n".join(names), ",".join(map(":".join, pairs))
    Path(folder, "64.txt").write_text(listed)
    for design, estimate, limit in (
        ("qc-1024-992-a", "", 3),
        ("", named, 5),
        ("qc-1024-992-a", named, 5),
    ):
        text = f"sheet {design} --arrange" + " --factors 64.txt --estimate" * bool(estimate)
        words = [*text.split(), *estimate.split()]
        took, peak, _ = sorted(process(words, folder) for _ in range(3))[1]
        timing(" ".join(text.split()) + " ..." * bool(estimate), [(took, peak, [])], limit, None)
        with opened_page(Path(folder, "site"), f"sheet/?design={design}&arrange=1") as page:
            page.get_by_text("Interactions, blocks").click()
            page.get_by_label("Factors, one").fill(listed if estimate else "")
            page.get_by_label("Interactions to").fill(estimate)
            took = until(page, page.get_by_role("button", name="Preview").click, ".report")
            row("The same in Chromium", f"{took:.2f} s", f"{limit} s", took < limit)


def whole_site(folder: str, rounds: int) -> None:
    """Against an earlier release's build, by turns, since a machine's speed drifts."""
    archive = subprocess.check_output(["git", "archive", EARLIER_RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as sources:
        sources.extractall(Path(folder, "earlier"), filter="data")
    earlier = os.environ | {"PYTHONPATH": str(Path(folder, "earlier", "generator"))}
    site, theirs, ours, counts = Path(folder, "site"), [], [], []
    for _ in range(rounds):
        for results, env in ((theirs, earlier), (ours, None)):
            shutil.rmtree(site)
            results.append(process(["build"], folder, env))
            counts.append(len(list((site / "designs").iterdir())))
    limit = round(statistics.median(result[0] for result in theirs) * counts[1] / counts[0])
    timing("build", ours, limit, 2e9, " (as many designs a second as release 1.2.0)")
    site_size("the site", site, 1000)
    rebuild(folder, statistics.median(result[0] for result in ours))
    took = process(["build", "--compact"], folder)[0]
    site_size(f"the compact site, built in {took:.0f} s", site, 800)


def rebuild(folder: str, first: float) -> None:
    """A copy of the sources with one more line in the manual builds over the site."""
    for part in ("generator", "catalog", "templates", "site_src"):
        shutil.copytree(ROOT / part, Path(folder, "changed", part))
    shutil.copy(ROOT / "mkdocs.yml", Path(folder, "changed"))
    with Path(folder, "changed", "site_src", "manual", "labels.md").open("a") as page:
        page.write("\nOne more line.\n")
    changed = os.environ | {"PYTHONPATH": str(Path(folder, "changed", "generator"))}
    took = process(["build"], folder, changed)[0]
    target = f"{first / 3:.0f} s (a third of a first build)"
    row("`build` again, after a change to the manual", f"{took:.0f} s", target, took <= first / 3)


def site_size(what: str, site: Path, megabytes: int) -> None:
    size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) / 1e6
    row(f"Size of {what}", f"{size:.0f} MB", f"{megabytes:,} MB", size < megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the whole site")
    parser.add_argument("--rounds", type=int, default=3, help="how often to build it")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(f"numpy {np.__version__}, oapackage {oapackage.__version__}\n")
    print("| What | Measured | Target |\n|---|---|---|")
    against_oapackage(256, 228, 1000)
    against_oapackage(512, 480, 5000)
    against_gram()
    with tempfile.TemporaryDirectory() as folder:
        command("get 1024 992 -o design.csv", folder, 9, 0.5)
        command("check design.csv", folder, 3, 5)
        shuffled = np.random.default_rng(0).permutation(plain_matrix(1024, 992), axis=1)
        np.savetxt(Path(folder, "shuffled.csv"), shuffled, fmt="%d", delimiter=",")
        command("check shuffled.csv", folder, 3, 5)
        Path(folder, "narrow.csv").write_bytes(qcdesigns.design("qc-1024-40-a").to_csv())
        command("check narrow.csv", folder, 3, 5)
        command("list --runs 128", folder, 3, 5)
        command("list", folder, 1, 60, 1e9)
        command("get 4096 4032", folder, 3, 5, 1e9)
        command("build --paper-only", folder, 1, 30, 1e9)
        sheets(folder)
        analyses(folder)
        if not options.quick:
            whole_site(folder, options.rounds)


if __name__ == "__main__":
    main()
