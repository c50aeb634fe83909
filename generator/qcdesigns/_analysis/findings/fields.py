"""These types give the findings as JSON values. The manual describes each field."""

from typing import Any, Literal, TypedDict

from qcdesigns._reading.results import ColumnFields


class Effect(TypedDict):
    term: list[str]
    effect: float | None
    standard_error: float | None
    p_value: float | None


class Noise(TypedDict):
    source: Literal["pure error", "Lenth", "residuals"]
    sigma: float
    freedom: float


class LackOfFit(TypedDict):
    freedom: int
    f: float
    p_value: float


class Curvature(TypedDict):
    difference: float
    standard_error: float | None
    p_value: float | None


class PlausibleModel(TypedDict):
    terms: list[list[str]]
    probability: float


class FactorFields(TypedDict):
    name: str
    low: str
    high: str
    levels: list[str]
    probability: float
    share: float


class Estimate(TypedDict):
    term: list[str]
    effect: float | None
    standard_error: float | None
    interval: list[float] | None
    probability: float
    aliases: list[list[str]]


class Objection(TypedDict):
    """This is why the runs cannot back a prediction. questions/support.py has the kinds."""

    kind: str
    factors: list[str]
    levels: list[str]
    value: float | None
    """This is a rival's prediction or the nearest result, in the response's own units."""


class Setting(TypedDict):
    settings: dict[str, str]
    row: int | None
    predicted: float
    interval: list[float] | None


class Extreme(Setting):
    shape: str | None
    supported: bool
    objection: Objection | None
    instead: Setting | None


class Residual(TypedDict):
    row: int
    order: float
    observed: float
    fitted: float
    residual: float


class AnovaRow(TypedDict):
    """This is a row of the analysis of variance."""

    term: list[str]
    freedom: int
    sum_of_squares: float
    f: float | None
    p_value: float | None


class Addend(TypedDict):
    term: list[str]
    coefficient: float


class Equation(TypedDict):
    coded: list[Addend]
    real: list[Addend]
    still_coded: list[str]


class LevelMean(TypedDict):
    level: str
    mean: float
    interval: list[float] | None
    average: float
    above: list[str]


class Means(TypedDict):
    factor: str
    levels: list[LevelMean]


class Profile(TypedDict):
    """A profile holds predictions along a term's first factor, at each level of its second."""

    term: list[str]
    levels: list[str]
    joined: bool
    beside: list[str]
    values: list[list[float]]


class Surface(TypedDict):
    factors: list[str]
    ranges: list[list[float]]
    values: list[list[float]]
    best: list[float]


class Prediction(TypedDict):
    settings: dict[str, str]
    predicted: float | None
    interval: list[float | None] | None
    next_run: list[float | None] | None
    outside: list[str]
    between: bool
    supported: bool
    objection: Objection | None


class Goal(TypedDict):
    response: str
    unit: str
    goal: str
    target: float | None
    lowest: float | None
    highest: float | None
    best_alone: float | None
    desirability: float
    spread: float
    objection: Objection | None
    centre: float | None
    doubts: list[dict[str, str]]
    """Each doubt about the response has its `text`, and the sentence that names its `flag`."""


class Compromise(TypedDict):
    settings: dict[str, str]
    predicted: dict[str, float | None]


class Optimum(Compromise):
    goals: list[Goal]
    between: list[str]
    supported: bool
    instead: Compromise | None


class Fold(TypedDict):
    factor: str | None
    runs: int
    term: list[str]
    alias: list[str]


class Fitted(TypedDict):
    """This is the user's model if `chosen`, and else the likeliest, with every clear term."""

    chosen: bool
    mean: float
    estimates: list[Estimate]
    sigma: float
    freedom: int
    highest: Extreme | None
    lowest: Extreme | None
    residuals: list[Residual]
    sum_of_squares: float
    r_squared: float
    adjusted_r_squared: float | None
    predicted_r_squared: float | None
    centre: AnovaRow | None
    centre_mean: float | None
    block_effects: list[float]
    equation: Equation
    profiles: list[Profile]
    surface: Surface | None


class ListedTerm(TypedDict):
    """This is a term that is clear or possible."""

    term: list[str]
    verdict: Literal["clear", "possible"]
    effect: float | None
    interval: list[float] | None
    probability: float
    p_value: float | None
    aliases: list[list[str]]
    contrast: list[str] | None


class Rivals(TypedDict):
    term: list[str]
    rival: list[str]


class Shares(TypedDict):
    """These are shares of the response's variation."""

    left: float
    """The main effects together leave this, with so many degrees of `freedom`."""
    freedom: int
    unlisted: float


Doubt = dict[str, Any]
"""A doubt has its `kind`, `rows`, `scale` and `terms`, and the fields that its file describes."""


class Findings(TypedDict):
    format_version: int
    response: str
    unit: str
    log: bool
    scale: str | None
    percentages: bool
    runs: int
    blocks: int
    doubts: list[Doubt]
    terms: list[ListedTerm]
    rivals: list[Rivals]
    either: list[list[list[str]]]
    no_noise: bool
    left_out: list[int]
    alone: bool
    shares: Shares
    missable: float | None
    effects: list[Effect]
    contrasts: list[Effect]
    noise: Noise | None
    curvature: Curvature | None
    models: list[PlausibleModel]
    factors: list[FactorFields]
    any_effect: float
    fit: Fitted
    anova: list[AnovaRow]
    lack_of_fit: LackOfFit | None
    predictions: list[Prediction]
    optimum: Optimum | None
    fold: Fold | None
    means: list[Means]
    notes: list[str]
    columns: list[ColumnFields]
