"""The program in a process of its own that has its imports behind it.

The tests run hundreds of commands, and each would spend most of its time on the same imports. So
one server makes those, and every command is a fork of it. The manual's examples, and the tests that
signal a command or give it an input, start the program from nothing. So do a build and a search,
which must be repeatable: forks share their seed for hashing, and so the order of every set.
"""

import multiprocessing
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

SERVER = multiprocessing.get_context("forkserver")
SERVER.set_forkserver_preload(
    [
        "__main__",
        "qcdesigns._cli.main",
        *(f"qcdesigns._cli.{name}" for name in ("analyze", "check", "designs", "listing", "sheet")),
        *(f"qcdesigns._api.{name}" for name in ("analyses", "measures", "power", "sheets")),
        "qcdesigns._analysis.result",
        "qcdesigns._reading.from_file",
        "qcdesigns._experiment.run_sheet",
    ]
)


def run_forked(arguments, cwd=None):
    with TemporaryDirectory() as folder:
        streams = Path(folder, "stdout"), Path(folder, "stderr")
        given = arguments, cwd or Path.cwd(), dict(os.environ), streams
        process = SERVER.Process(target=_program, args=given)
        process.start()
        process.join()
        printed = [path.read_bytes() for path in streams]
    return subprocess.CompletedProcess(arguments, process.exitcode, *printed)


def _program(arguments, cwd, environment, streams):
    from qcdesigns._cli.main import main

    for descriptor, path in enumerate(streams, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), descriptor)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["qcdesigns", *arguments]
    main()
