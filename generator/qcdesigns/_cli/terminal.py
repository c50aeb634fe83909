"""Output, notes and progress."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import orjson

from qcdesigns._errors import QCDesignsError
from qcdesigns._files import whole_file

_QUIET_SECONDS = 1.7
_EXTENSIONS = {"latex": "tex", "markdown": "md"}
"""The formats whose files end in something other than their name."""
_NOT_CSV = ("gz", "zip", "xls", "xlsx", "ods", "json", "oa")


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def emit(content: bytes | str, output: Path | None = None) -> None:
    """Write a result to the file, or else to standard output."""
    if isinstance(content, str):
        # Redirected output would take the local code page on Windows, which lacks most letters.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else None
        content = (content + "\n").encode(encoding or "utf-8", "backslashreplace")
    with output_stream(output) as stream:
        stream.write(content)


@contextmanager
def output_stream(output: Path | None) -> Iterator[BinaryIO]:
    """The file, written whole or not at all, or else standard output.

    A closed pipe, as after `head`, ends the program quietly.
    """
    if output is not None and str(output) != "-":
        with whole_file(output) as stream:
            yield stream
        return
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(0)


def require_unwritten(
    output: Path | None, *, force: bool, unless: Callable[[Path], bool] | None = None
) -> None:
    """Refuse to replace a file that has content, `unless` it is of a kind that is easily remade."""
    if output is None or force or not (output.is_file() and output.stat().st_size):
        return
    if not (unless and unless(output)):
        raise QCDesignsError(f"{output} exists and may hold results. Use another name, or --force.")


def emit_json(value: Any) -> None:
    emit(orjson.dumps(value, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))


def choose_format(name: str | None, output: Path | None, formats: tuple[str, ...]) -> str:
    """The format asked for, else the one that the output's extension names, else the first."""
    extension = output.suffix.lower().removeprefix(".") if output else ""
    named = {_EXTENSIONS.get(known, known): known for known in formats}
    if name is None and extension in _NOT_CSV and extension not in named:
        raise QCDesignsError(
            f"Cannot write a .{extension} file. End the name in .{' or .'.join(named)}."
        )
    chosen = name.lower() if name else named.get(extension, formats[0])
    if chosen not in formats:
        raise QCDesignsError(f"--format is {name!r}; it must be one of {', '.join(formats)}.")
    if chosen in ("xlsx", "zip") and output is None and sys.stdout.isatty():
        kind = "workbook" if chosen == "xlsx" else "zip"
        raise QCDesignsError(f"A {kind} cannot be shown in a terminal. Add -o FILE.{chosen}.")
    return chosen


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each stage on a terminal; elsewhere, a line as each stage begins."""
    from rich import progress as bars
    from rich.console import Console

    tasks: dict[str, bars.TaskID] = {}
    columns = (
        "{task.description}",
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
    )
    display = bars.Progress(*columns, console=Console(stderr=True))
    live = sys.stderr.isatty()

    def report(stage: str, done: int, total: int) -> None:
        if stage not in tasks:
            tasks[stage] = display.add_task(stage, total=None)
            if not live:
                note(f"{stage} ...")
        if done:
            display.update(tasks[stage], completed=done, total=total)

    if live:
        with display:
            yield report
    else:
        yield report


@contextmanager
def late_progress(first: str) -> Iterator[Callable[[str, float], None]]:
    """The same by shares, for work that is mostly quick: nothing shows in its first moments."""
    latest, lock, shown = [first, 0.0], threading.Lock(), list[Any]()

    def report(stage: Any, share: Any) -> None:
        with lock:
            latest[:] = stage, share
            for bars in shown:
                bars(stage, round(100 * share), 100)

    def show() -> None:
        shown.append(stack.enter_context(progress()))
        report(*latest)

    with ExitStack() as stack:
        timer = threading.Timer(_QUIET_SECONDS, show)
        timer.start()
        try:
            yield report
        finally:
            timer.cancel()
            timer.join()
