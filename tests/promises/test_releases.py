"""Programs and files from earlier releases keep working."""

import hashlib
import inspect
import shlex

import jsonschema
import pytest

import qcdesigns
from helpers import output, read_record
from promises.releases import RELEASES, WITH_ANALYSIS, load, short_name
from qcdesigns._catalog.record import record_fields
from qcdesigns._cli.main import app

INTERFACES = {release: load(release / "interface.json") for release in RELEASES}
each_release = pytest.mark.parametrize("release", RELEASES, ids=short_name)


def each_file(pattern):
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    assert {path.parent for path in paths} == set(RELEASES)
    return pytest.mark.parametrize("path", paths, ids=short_name)


@pytest.fixture(scope="module")
def results():
    design, analysis = qcdesigns.design("qc-16-9-a"), qcdesigns.analyze(WITH_ANALYSIS / "bread.csv")
    return {
        "design": design,
        "recommendation": qcdesigns.find(9)[0],
        "assessment": qcdesigns.check(design.matrix),
        "sheet": qcdesigns.sheet(design),
        "analysis": analysis,
        "follow_up": analysis.follow_up(),
    }


def assert_signatures(owner, signatures):
    for name, parameters in signatures.items():
        now = list(inspect.signature(getattr(owner, name)).parameters.values())
        assert [[p.name, p.kind.name] for p in now[: len(parameters)]] == parameters
        assert all(p.default is not p.empty for p in now[len(parameters) :])


@each_release
def test_names_and_parameters(release):
    assert set(INTERFACES[release]["names"]) <= set(qcdesigns.__all__)
    assert_signatures(qcdesigns, INTERFACES[release]["parameters"])


@each_release
def test_attributes_and_keys(release, results):
    for kind, names in INTERFACES[release]["attributes"].items():
        assert set(names) <= set(dir(results[kind]))
    for kind, signatures in INTERFACES[release].get("methods", {}).items():
        assert_signatures(results[kind], signatures)
    for kind, keys in INTERFACES[release]["keys"].items():
        assert set(keys) <= set(results[kind].to_dict())


@each_release
def test_commands_and_flags(release):
    for command, flags in INTERFACES[release]["flags"].items():
        assert set(flags) <= {flag for p in app.commands[command].params for flag in p.opts}


@pytest.mark.parametrize(
    ("release", "command"),
    [
        pytest.param(release, command, id=command)
        for release in RELEASES
        for command in INTERFACES[release]["outputs"]
    ],
)
def test_the_same_arguments_give_the_same_bytes(release, command):
    content = output(*shlex.split(command), cwd=release)
    assert hashlib.sha256(content).hexdigest() == INTERFACES[release]["outputs"][command]


@each_file("sheet.*")
def test_a_run_sheet_opens(path):
    assert qcdesigns.check(path).label == "qc-16-8-a"


def test_the_arrays_keep_their_labels():
    """tests/catalog/test_registry.py holds each label to its matrix."""
    released = {
        f"oa-{runs}-{factors}-a"
        for runs, spans in INTERFACES[WITH_ANALYSIS]["oa_factors"].items()
        for first, last in spans
        for factors in range(first, last + 1)
    }
    assert len(released) == 1455
    assert released <= set(qcdesigns.labels("oa"))
    assert not released & set(qcdesigns.labels())


@each_file("*-a.json")
def test_a_record_opens_and_keeps_its_fields(path):
    label, old = path.stem, load(path)
    assert qcdesigns.check(path).label == label
    for generator in (old, old["generator_text"]):
        assert qcdesigns.construct(generator).tolist() == old["matrix"]
    new = record_fields(qcdesigns.design(label))
    assert old.keys() - new.keys() == {"matrix"}
    may_change = {"matrix", "status", "optimal_among", "current", "superseded_by", "regular"}
    assert all(new[field] == old[field] for field in old.keys() - may_change)


@each_release
def test_the_site_keeps_its_addresses(release, site):
    assert [name for name in INTERFACES[release]["pages"] if not (site / name).is_file()] == []


def schemas_of(release):
    return tuple((release / f"{name}.schema.json").read_bytes() for name in ("catalog", "record"))


@pytest.mark.parametrize("release", {schemas_of(r): r for r in RELEASES}.values(), ids=short_name)
def test_the_site_keeps_its_schemas(release, site):
    """Of releases with the same schemas, the last stands for all."""
    catalog, schema = load(site / "catalog.json"), load(release / "catalog.schema.json")
    jsonschema.validate(catalog, schema)
    validator = jsonschema.Draft202012Validator(load(release / "record.schema.json"))
    lists = {"designs", "oa_designs"} & set(schema["properties"])
    for design in (design for name in lists for design in catalog[name]):
        if design["runs"] <= 128:
            record = read_record(site, design["label"])
            validator.validate(record | {"matrix": record["matrix"][:2]})
