"""From results to findings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

import qcdesigns
from qcdesigns._common import say
from qcdesigns._errors import QCDesignsError
from qcdesigns._files import file_digest

if TYPE_CHECKING:
    from qcdesigns._analysis.questions.wishes import Wish
    from qcdesigns._analysis.result import Analysis
    from qcdesigns._reading.results import Results
    from qcdesigns._reading.schema import Declarations
    from qcdesigns._reading.table import Table

Settings = str | Mapping[str, object]
ByResponse = str | Sequence[str] | Mapping[str, str] | None


def analyze(
    data: Any,
    response: str | Sequence[str] | ArrayLike | None = None,
    *,
    log: bool = False,
    ignore: Sequence[str] = (),
    keep: Sequence[str] = (),
    rows: range | None = None,
    columns: range | None = None,
    encoding: str | None = None,
    sheet_name: str | None = None,
    repeat: Sequence[str] = (),
    decimal: str | None = None,
    scale: ByResponse = None,
    leave_out: int | Sequence[int] = (),
    model: ByResponse = None,
    predict: Settings | Sequence[Settings] = (),
    goal: Settings | Sequence[str] = (),
    progress: Callable[[str, float], None] = lambda *_: None,
    category: Sequence[str] = (),
    block: str | Sequence[str] = (),
    order: str | None = None,
    whole_plot: str | Sequence[str] = (),
    no_noise: bool = False,
) -> "Analysis":
    """Which factors matter in an experiment, how sure that is, and what to run next.

    `data` is a file, a data frame, a matrix or a `Design`; a matrix's factors are X1, X2, ...
    `response` is a column's name, a list of names, or one value for each run, with NaN or None
    where there is none. It may be left out if only one column can be the response.
    `scale` is "log", "sqrt", "reciprocal" or "logit"; `log` is short for the first.
    `leave_out` gives rows by their numbers. `model` is a text like "A + C + A:C".
    Those two apply to every response, unless they name one, as "Cost=log" and "Cost ~ A" do. Each
    may also be a list of such, or a mapping from the responses' names.
    `predict` gives settings as "A=0.5, C=-1" or as a mapping, or a list of such.
    `goal` is like "Yield=max", a list of such, or a mapping to "max", "min" or a target.
    `repeat` names the columns that hold repeated results of their row. `decimal` is "point" or
    "comma", for results like 1.040 that can be read two ways. `category` names the factors whose
    numbers are names, such as machines 1 to 4. `block`, `order` and `whole_plot` name the columns
    that hold the blocks, the order of the runs and the whole plots of a split plot.
    `no_noise` is for a simulator: the factors are then ranked by their shares of the variation.
    The other arguments say where the design stands, as for `qcdesigns check`.
    `progress` is told each stage of the work, and the share of it that is done.

    >>> import qcdesigns
    >>> x = qcdesigns.design("qc-16-12-a").matrix
    >>> noise = [2, -1, 0, 3, -2, 1, -3, 0, 1, -1, 2, 0, -2, 1, -1, 0]
    >>> y = 40 * x[:, 1] - 30 * x[:, 6] + 20 * x[:, 1] * x[:, 6] + noise
    >>> analyze(x, y).to_dict()["models"][0]["terms"]
    [['X2'], ['X7'], ['X2', 'X7']]
    """
    from qcdesigns._analysis.analysis import Study, answers
    from qcdesigns._analysis.model.experiment import experiment_of
    from qcdesigns._analysis.questions.wishes import granted, model_wish, scale_wish
    from qcdesigns._analysis.report.record import Origin
    from qcdesigns._analysis.result import Analysis
    from qcdesigns._reading.from_file import read_design
    from qcdesigns._reading.from_memory import table_of
    from qcdesigns._reading.results import for_results, results_of

    repeat, scales = _columns(repeat), _by_response(scale)
    if log and (
        other := [text for name, text in scales if not name and "=" not in text and text != "log"]
    ):
        raise QCDesignsError(say("experiment.log_and_scale", scale=other[0]))
    goals, names, left_out = _goals(goal), _names(response), np.atleast_1d(leave_out).tolist()
    if by_name := not repeat and (bool(names) or response is None):
        names = [*(column for column, _ in goals if column), *names]
    declared, flags = _declared(
        columns,
        ignore=ignore,
        keep=keep,
        category=category,
        block=block,
        order=order,
        whole_plot=whole_plot,
    )
    path = Path(data) if isinstance(data, str | PathLike) else None

    def read(names: list[str]) -> tuple["Table", list["Wish"]]:
        said = for_results(
            declared._replace(responses=names[:-1]), names[-1] if names else response, repeat
        )
        if path:
            table = read_design(
                path, said, rows=rows, encoding=encoding, sheet=sheet_name, names_matter=True
            )
        else:
            table = table_of(data.matrix if isinstance(data, qcdesigns.Design) else data, said)
        wishes = [scale_wish(text, table, name) for name, text in [*scales, *[("", "log")] * log]]
        return table, wishes + [model_wish(text, table, name) for name, text in _by_response(model)]

    table, wishes = read(names)
    if by_name and (
        more := [w.column.name for w in wishes if w.column and not w.column.is_named(names)]
    ):
        table, wishes = read(names := [*more, *names])
    named = {name: results_of(table, name, repeat, decimal, left_out) for name in names}
    every = [named[name] for name in names] or [
        results_of(table, response, repeat, decimal, left_out)
    ]
    each = list({results.name: results for results in reversed(every)}.values())[::-1]
    for wish in wishes:
        if wish.column and not any(wish.column in results.sources for results in each):
            raise QCDesignsError(say("questions.wish_for_other_response", name=wish.name))
    aims, given = _aims(goals, each, named), [granted(wishes, results) for results in each]
    experiments = [
        experiment_of(replace(own, notes=[*own.notes, *notes]), own_scale, left_out)
        for own, (own_scale, _, notes) in zip(each, given, strict=True)
    ]
    studies = [Study(replace(own, no_noise=no_noise), progress) for own in experiments]
    asked = [predict] if isinstance(predict, str | Mapping) else list(predict)
    found = answers(studies, [own_model for _, own_model, _ in given], asked, aims)
    flags += _place_flags(
        rows=rows, columns=columns, encoding=encoding, sheet=sheet_name, decimal=decimal
    )
    digest = file_digest(path) if path and path.is_file() else None  # a pipe cannot be read again
    return Analysis(studies, found, Origin(path.name if path else None, digest, flags))


def _declared(
    columns: range | None, **roles: str | Sequence[str] | None
) -> tuple["Declarations", list[tuple[str, str]]]:
    """What the user has said of the columns, and the flags that would say it again."""
    from qcdesigns._reading.schema import Declarations

    named: dict[str, Any] = {role: _columns(given) for role, given in roles.items()}
    flags = [(role.replace("_", "-"), name) for role, names in named.items() for name in names]
    return Declarations(columns=columns, **named), flags


def _by_response(given: ByResponse) -> list[tuple[str, str]]:
    """Each model or scale with the response that it is given for, or with an empty name."""
    if isinstance(given, Mapping):
        return [(str(name), text) for name, text in given.items()]
    return [("", text) for text in _columns(given)]


def _place_flags(**given: range | str | None) -> list[tuple[str, str]]:
    """The flags that say where the table stands and how it is written."""
    return [
        (flag, f"{value.start}-{value.stop - 1}" if isinstance(value, range) else value)
        for flag, value in given.items()
        if value is not None
    ]


def _columns(given: str | int | Sequence[str] | None) -> list[str]:
    """One column or several, each by its header or its number, as a list of texts."""
    return (
        []
        if given is None
        else [str(given)]
        if isinstance(given, str | int)
        else [*map(str, given)]
    )


def _names(response: object) -> list[str]:
    """The names of the responses. Texts that repeat or are numbers are results, not names."""
    from qcdesigns._reading.cells.figures import figure, is_duration

    if isinstance(response, str):
        return [response]
    if not isinstance(response, list | tuple) or not all(isinstance(r, str) for r in response):
        return []
    values = len({*response}) < len(response) or any(figure(r) or is_duration(r) for r in response)
    return [] if values and len(response) > 3 else list(response)


def _goals(goal: Settings | Sequence[str]) -> list[tuple[str, str]]:
    """Each goal with its column, which is empty if the goal names none."""
    if isinstance(goal, Mapping):
        return [(str(column), str(aim)) for column, aim in goal.items()]
    parts = [text.rpartition("=") for text in ([goal] if isinstance(goal, str) else goal)]
    return [(column.strip(), aim.strip()) for column, _, aim in parts]


def _aims(
    goals: list[tuple[str, str]], each: list["Results"], named: dict[str, "Results"]
) -> list[str | None]:
    """The goal of each response."""
    aims: dict[str, str] = {}
    for column, text in goals:
        name = named.get(column, each[0]).name
        if not column and len(each) > 1:
            raise QCDesignsError(say("questions.goal_without_response", text=text))
        if column and column not in named and column.lower() != name.lower():
            raise QCDesignsError(
                say("questions.goal_of_other_response", column=column, name=name, text=text)
            )
        if name in aims:
            raise QCDesignsError(say("questions.two_goals", name=name))
        aims[name] = text
    return [aims.get(results.name) for results in each]
