"""The search, and how its results enter the registry."""

import json
import signal
import subprocess
from dataclasses import replace

import numpy as np
import pytest

import qcdesigns
from helpers import PROGRAM, output, read_record, refusal
from qcdesigns._catalog.generator_text import parse_recipe
from qcdesigns._catalog.labels import Label, Size
from qcdesigns._catalog.registry import Registry
from qcdesigns._maths.group import Group
from qcdesigns._maths.measures import Measures
from qcdesigns._search.archive import found, key_of
from qcdesigns._search.enumeration import best_designs
from qcdesigns._search.orbits import OrbitProblem, objective_polynomials
from qcdesigns._search.registrar import open_registry
from qcdesigns._search.space import NONE, Choice, Space, locate
from qcdesigns._search.symmetry import random_orbits
from qcdesigns._search.tables import SCALE
from qcdesigns._search.tabu import UNSEEN, no_finds, walk
from qcdesigns._search.transfers import unlift

SPACES = [Space(Group(0, 6)), Space(Group(3, 0)), Space(Group(2, 2)), *Space.halves(32)[:2]]
WEIGHTS = np.array([0, 0, 900, 30, 1, 0.1, 0.01, 0, 0])
WORST, MIDDLING, BEST = (f"Z2^5: 1 2 4 8 16 {column}" for column in (7, 15, 31))


@pytest.fixture
def registry(tmp_path):
    path = tmp_path / "registry.jsonl"
    path.touch()
    return path


def search(registry, *options):
    return [
        "search",
        "--registry",
        registry,
        "--checkpoint",
        registry.with_suffix(".json"),
        *options,
    ]


def offer(registry, generator):
    with open_registry(registry) as registrar:
        return registrar.offer(parse_recipe(generator))


def labels(registry):
    return [str(entry.label) for entry in Registry.read(registry)]


@pytest.mark.parametrize("space", SPACES, ids=str)
def test_a_walk_reports_true_patterns(space):
    finds = no_finds(space.geometry)
    walk(space.geometry, space.candidates[:0], NONE, 6, 200, WEIGHTS, 4, 1, finds)
    sizes = np.flatnonzero(finds.keys[:, 0] != UNSEEN)[2:]
    assert len(sizes) > 4
    for factors in sizes:
        choice, key = found(space, finds, factors)
        assert (space.factors(choice), key_of(space, choice)) == (factors, key)


@pytest.mark.parametrize("space", SPACES, ids=str)
def test_the_orbit_objective_is_the_weighted_pattern(space):
    rng = np.random.default_rng(1)
    for seed in range(5):
        problem = OrbitProblem(space, random_orbits(space, 4, rng))
        values, choices = problem.search(
            12, 50, objective_polynomials(WEIGHTS, 30), np.zeros(30), np.ones(30), seed
        )
        assert np.isfinite(values).any()
        for factors in np.flatnonzero(np.isfinite(values)):
            key = key_of(space, Choice(problem.columns(choices[factors])))
            assert values[factors] == pytest.approx(WEIGHTS[1:] @ key / SCALE, abs=1e-6)


@pytest.mark.parametrize(
    "space", [Space(Group(0, 6), even=True), Space(Group(3, 0), even=True)], ids=str
)
def test_less_aberration_in_a_part_of_an_even_design_means_less_in_the_rest(space):
    rng = np.random.default_rng(2)
    parts = [Choice(rng.permutation(space.candidates)[: 10 // space.width]) for _ in range(30)]
    keys = sorted({(key_of(space, part), key_of(*space.rest(part))) for part in parts})
    assert len(keys) > 2
    assert [rest for _, rest in keys] == sorted({rest for _, rest in keys})


@pytest.mark.parametrize(
    "text", ["Z4^2 x Z2: 010 112 odd=100", "Z4^2 x Z2: 010 112 odd=100 branch=100", BEST]
)
def test_unlift_undoes_lift(text):
    small = parse_recipe(text)
    space, choice = unlift(*locate(small.lift()))
    assert set(space.recipe(choice).columns) == set(small.columns)


def test_a_seed_fixes_the_result_and_the_search_finds_the_optima(tmp_path):
    paths = [tmp_path / "first.jsonl", tmp_path / "second.jsonl"]
    for path in paths:
        path.touch()
        output(*search(path, "--runs", 32, "--tasks", 40, "--seed", 3, "--workers", 2))
    assert paths[0].read_bytes() == paths[1].read_bytes()
    entries = [entry for entry in Registry.read(paths[0]) if entry.label.factors < 16]
    assert len(entries) == 20
    for entry in entries:
        assert (entry.status, entry.label.revision) == ("best-found", "a")
        assert Measures(entry.recipe).pattern == qcdesigns.design(str(entry.label)).wlp


def test_letters_are_spent_on_releases(registry):
    assert offer(registry, WORST)
    assert offer(registry, MIDDLING)
    assert labels(registry) == ["reg-32-6-a"]
    output("release", "--registry", registry)
    released = registry.read_bytes()
    assert not offer(registry, WORST)
    assert not offer(registry, "Z2^5: 1 2 4 8 16 23")  # equal, not better
    assert registry.read_bytes() == released
    assert offer(registry, BEST)
    assert labels(registry) == ["reg-32-6-a", "reg-32-6-b"]
    assert registry.read_bytes().startswith(released)
    known = Registry.read(registry)
    with pytest.raises(qcdesigns.QCDesignsError, match="is released"):
        known.put(replace(known.get(Label("reg", 32, 6)), sha256="0" * 64))


def test_of_equal_patterns_the_higher_resolution_wins(registry):
    best = qcdesigns.design("qc-64-9-a")
    space = Space(Group(2, 2))
    ceiling = np.array([SCALE * term for term in best.wlp[:9]])
    tied = min(
        (Measures(space.recipe(c)) for c in best_designs(space, 9, ceiling)),
        key=lambda d: d.resolution,
    )
    assert (tied.pattern, tied.resolution.value, best.resolution) == (best.wlp, 4, 4.5)
    with open_registry(registry) as registrar:
        assert registrar.offer(tied.recipe)
        assert registrar.offer(parse_recipe(best.generator_text))
        assert not registrar.offer(tied.recipe)


def test_a_design_with_repeated_runs_is_not_registered(registry):
    assert not offer(registry, "Z2^5: 1 2 4 8 7 11")


def test_a_superseded_design_keeps_its_page_and_files(registry, tmp_path):
    site = tmp_path / "site"
    offer(registry, WORST)
    output("release", "--registry", registry)
    output("build", "--registry", registry, "--out", site)
    old = site / "designs" / "reg-32-6-a"
    matrix = (old / "reg-32-6-a.csv").read_bytes()
    output(*search(registry, "--runs", 32, "--family", "reg", "--tasks", 6))
    output("release", "--registry", registry)
    output("build", "--registry", registry, "--out", site)
    output("verify", site)
    assert (old / "reg-32-6-a.csv").read_bytes() == matrix
    assert read_record(site, "reg-32-6-a")["superseded_by"] == "reg-32-6-b"
    assert "designs/reg-32-6-b/" in (old / "index.html").read_text(encoding="utf-8")
    listed = json.loads((site / "catalog.json").read_bytes())["designs"]
    assert [(d["label"], d["current"]) for d in listed if d["factors"] == 6] == [
        ("reg-32-6-a", False),
        ("reg-32-6-b", True),
    ]
    assert json.loads((site / "finder" / "6.json").read_bytes())[0]["label"] == "reg-32-6-b"


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_search_loses_nothing_and_holds_the_registry(registry, stop):
    offer(registry, BEST)
    before = registry.read_bytes()
    command = [*PROGRAM, *map(str, search(registry, "--runs", 32, "--workers", 1))]
    with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        assert any(line.startswith(b"Search") for line in process.stderr)
        assert "Another command" in refusal("release", "--registry", registry)
        process.send_signal(stop)
        assert b"Traceback" not in process.stderr.read()
    assert registry.read_bytes().startswith(before)
    assert (len(labels(registry)) > 1) == (stop == signal.SIGINT)
    output("release", "--registry", registry)


def test_proofs_and_literature_raise_a_status(registry, tmp_path):
    table, size = tmp_path / "published.json", Size("reg", 32, 6)
    table.write_text(
        json.dumps(
            {
                "designs": [
                    {"runs": 32, "factors": 6, "minimum": True, "a3_to_a8": [0, 0, 0, 1, 0, 0]}
                ]
            }
        )
    )
    offer(registry, MIDDLING)
    output("literature", table, "--registry", registry)
    entry = Registry.read(registry).current(size)
    assert (entry.status, entry.literature) == (
        "best-found",
        {"standing": "behind", "length": 5, "published": 0},
    )
    offer(registry, BEST)
    output("literature", table, "--registry", registry)
    published = Registry.read(registry).current(size)
    assert published.status == "published"
    output("prove", "--register", "--runs", 32, "--registry", registry)
    assert Registry.read(registry).current(size) == replace(published, status="exhaustive")
