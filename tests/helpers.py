"""Running the program as a user does, and reading what it writes."""

import csv
import gzip
import io
import json
import re
import signal
import subprocess
import sys
from pathlib import Path

from forked import run_forked

ROOT = Path(__file__).parents[1]
PROGRAM = [sys.executable, "-m", "qcdesigns"]
SITE_URL = "https://example.org/lab/catalog/"
REPO_URL = "https://example.org/lab/source"


def run(*arguments, **options):
    """The finished command, without the lines of progress that depend on the machine's speed."""
    words = [*map(str, arguments)]
    if options.keys() <= {"cwd"} and words[:1] not in (["build"], ["search"]):
        result = run_forked(words, **options)
    else:
        result = subprocess.run([*PROGRAM, *words], capture_output=True, check=False, **options)
    result.stderr = without_progress(result.stderr)
    return result


def without_progress(printed):
    return re.sub(rb"(?m)^[A-Z][\w, ]* \.\.\.\n", b"", printed)


def start(*arguments, **options):
    """A running command that hears Ctrl-C, which a background job would pass on as ignored."""
    return subprocess.Popen(
        [*PROGRAM, *map(str, arguments)],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
        **options,
    )


def output(*arguments, **options):
    result = run(*arguments, **options)
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout


def refusal(*arguments, **options):
    """The message of a command that must fail cleanly."""
    result = run(*arguments, **options)
    assert result.returncode != 0
    assert b"Traceback" not in result.stderr
    assert not result.stdout
    return result.stderr.decode()


def read_record(site, label):
    return json.loads(gzip.decompress((site / "designs" / label / f"{label}.json.gz").read_bytes()))


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def tree(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }
