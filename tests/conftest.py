import os
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

pytest.register_assert_rewrite("both", "printed")

from both import node_runner  # noqa: E402
from helpers import REPO_URL, SITE_URL, output  # noqa: E402
from qcdesigns._catalog.registry import packaged_registry  # noqa: E402
from qcdesigns._memory import KEPT_MEMORY, collect_seldom  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=80, database=None)
settings.load_profile("seeded")


COMPILED = {"search", "proofs", "spaces", "upkeep"}
"""The folders whose tests wait for numba on a fresh machine."""


def pytest_configure():
    os.environ.update(KEPT_MEMORY)  # for the workers, which start later
    collect_seldom()


def pytest_collection_modifyitems(items):
    collect_seldom()
    for item in items:
        needs = {"site", "small_site", "in_node"} & {*item.fixturenames}
        if needs or item.path.parent.name in COMPILED:
            item.add_marker(pytest.mark.slow)
    # The long tests start first, so that no worker is left with one while the others stand idle.
    items.sort(
        key=lambda item: (
            "site" not in item.fixturenames,
            "browser" in item.fixturenames,
            item.path.parent.name not in COMPILED,
        )
    )


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory, worker_id):
    base = tmp_path_factory.getbasetemp()
    return base if worker_id == "master" else base.parent


def _built_once(folder, *options):
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            tried = folder.with_suffix(".tried")
            assert not tried.exists(), "the build has failed: see the first error"
            tried.touch()
            output("build", "--out", folder, *options)
            tried.unlink()
    return folder


@pytest.fixture(scope="session")
def site(shared_folder):
    """The whole site, as published under a sub-path. Tests must not change it."""
    addresses = "--site-url", SITE_URL, "--repo-url", REPO_URL
    kept = os.environ.get("QCDESIGNS_TEST_SITE")
    return _built_once(Path(kept) if kept else shared_folder / "whole", *addresses)


@pytest.fixture(scope="session")
def few(tmp_path_factory):
    """The option for a registry of up to 32 runs, which spares a build the largest designs."""
    path = tmp_path_factory.mktemp("few") / "registry.jsonl"
    path.write_bytes(b"".join(e.line() for e in packaged_registry() if e.label.runs <= 32))
    return "--registry", path


@pytest.fixture(scope="session")
def small_site(shared_folder, few):
    """The 12-run and 16-run designs, built without an address. Tests must not change it."""
    return _built_once(shared_folder / "small", "--runs", "12,16", *few)


@pytest.fixture
def registry(tmp_path):
    """An empty registry."""
    path = tmp_path / "registry.jsonl"
    path.touch()
    return path


@pytest.fixture(scope="session")
def in_node(tmp_path_factory):
    with node_runner(tmp_path_factory.mktemp("node")) as run:
        yield run
