"""These functions put into words the user's own model, the predictions and the goals."""

from collections.abc import Iterator

from qcdesigns._analysis.doubts.shared.raising import doubt_text
from qcdesigns._analysis.findings.fields import Addend, Findings, Goal, Prediction
from qcdesigns._analysis.report.support_words import block_text, centre_text, objection_text
from qcdesigns._analysis.report.wording import (
    amount,
    figure,
    joined,
    model_text,
    own_amount,
    own_spread,
    p_text,
    settings_text,
    significant,
    term_text,
    terms_text,
    typed,
)
from qcdesigns._common import constants, say

_SHOWN, _LEVEL = constants("findings"), constants("classical").level


def answer_sections(findings: Findings) -> dict[str, Iterator[str]]:
    return {
        say("model.heading_model"): _model(findings),
        say("model.heading_predictions"): (
            _prediction(findings, p) for p in findings["predictions"]
        ),
        say("model.heading_goal"): _optimum(findings),
    }


def shares_text(findings: Findings) -> str:
    fit = findings["fit"]
    plain, adjusted, predicted = (
        say("model.not_defined") if share is None else figure(share, 0.1)
        for share in (fit["r_squared"], fit["adjusted_r_squared"], fit["predicted_r_squared"])
    )
    return say("model.r_squared", plain=plain, adjusted=adjusted, predicted=predicted)


def equations(findings: Findings) -> Iterator[str]:
    equation, name = findings["fit"]["equation"], findings["response"]
    if findings["scale"]:
        name = f"{name} / 100" if findings["percentages"] else name
        name = say("model.scaled", scale=findings["scale"], name=name)
    coded, real = _sum_text(equation["coded"], 5), _sum_text(equation["real"], 7)
    yield say("model.coded", equation=f"{name} = {coded}")
    if _sum_text(equation["real"], 5) != coded:
        yield say("model.real", equation=f"{name} = {real}")
        if names := equation["still_coded"]:
            yield say("model.still_coded", count=len(names), names=joined(names))


def _sum_text(addends: list[Addend], digits: int) -> str:
    """Write a sum. An addend that is tiny beside the largest is only rounding, and is left out."""
    constant, *others = addends
    least, parts = 1e-13 * max(abs(addend["coefficient"]) for addend in addends), []
    for addend in [constant, *others[: _SHOWN.most_addends]]:
        value = addend["coefficient"] if abs(addend["coefficient"]) > least else 0
        size = f"{significant(abs(value), digits)} {term_text(addend['term'])}".strip()
        parts.append(f"{'-' if value < 0 else '+'} {size}")
    if len(others) > _SHOWN.most_addends:
        parts.append(say("model.more_addends", count=len(others) - _SHOWN.most_addends))
    return " ".join([parts[0].removeprefix("+ ").replace(" ", ""), *parts[1:]])


def _model(findings: Findings) -> Iterator[str]:
    fit, misfit = findings["fit"], findings["lack_of_fit"]
    if not fit["chosen"]:
        return
    terms = [estimate["term"] for estimate in fit["estimates"]]
    listing = terms_text(terms) if terms else model_text(terms)
    yield f"{say('model.fitted', name=findings['response'], terms=listing)} {shares_text(findings)}"
    if not fit["freedom"]:
        yield say("model.saturated")
    lacking = [
        item["term"]
        for item in findings["terms"]
        if item["verdict"] == "clear"
        and not any(term in terms for term in (item["term"], *item["aliases"]))
    ]
    if lacking:
        yield say("model.lacks_clear", count=len(lacking), terms=terms_text(lacking))
    if misfit:
        p = misfit["p_value"]
        yield say("model.misfit" if p < _LEVEL else "model.no_misfit", p=p_text(p))
    yield from equations(findings)


def _prediction(findings: Findings, found: Prediction) -> str:
    name, unit, spread = findings["response"], findings["unit"], own_spread(findings)
    settings, value = (
        settings_text(findings, found["settings"]),
        own_amount(found["predicted"], spread, unit),
    )
    parts = [say("model.predicted", settings=settings, name=name, value=value)]
    if found["objection"]:
        parts.append(objection_text(found["objection"], name, unit, spread))
    elif found["interval"] and found["next_run"]:
        ends = [*found["interval"], *found["next_run"]]
        low, high, first, last = (own_amount(end, spread, unit) for end in ends)
        parts.append(say("model.intervals", low=low, high=high, next_low=first, next_high=last))
    return " ".join([*parts, *block_text(findings)])


def _optimum(findings: Findings) -> Iterator[str]:
    if (optimum := findings["optimum"]) is None:
        return
    goals, instead = optimum["goals"], optimum["instead"]
    if not (settings := settings_text(findings, optimum["settings"])):
        yield say("model.no_settings")
    elif not optimum["supported"]:
        yield say("model.unsupported_optimum", settings=settings)
    else:
        yield say("model.compromise" if goals[1:] else "model.optimum", settings=settings)
    for goal in goals:
        yield from _goal(goal, optimum["predicted"][goal["response"]])
        for words in goal["doubts"]:
            yield say("model.goal_doubt", name=goal["response"], doubt=doubt_text(words))
    if instead:
        values = [
            say(
                "model.is_then",
                name=name,
                value=own_amount(instead["predicted"][name], goal["spread"], goal["unit"]),
            )
            for goal in goals
            for name in [goal["response"]]
        ]
        settings = settings_text(findings, instead["settings"])
        yield say("model.instead", settings=settings, values=joined(values))
    elif optimum["between"]:
        if optimum["between"][1:] and all(goal["goal"] == "target" for goal in goals):
            yield say("model.other_settings")
        yield say("model.assumes_straight", names=joined(optimum["between"]))
    if findings["blocks"] > 1:
        yield say("model.average_block")


def _goal(goal: Goal, value: float | None) -> Iterator[str]:
    name, best, target = goal["response"], goal["best_alone"], goal["target"]
    slack = _SHOWN.goal_slack * goal["spread"]

    def text(value: float | None) -> str:
        return own_amount(value, goal["spread"], goal["unit"])

    missed = target is not None and (best is None or abs(best - target) > slack)
    if target is not None and missed:
        low, high = goal["lowest"], goal["highest"]
        if low is not None and low <= target and (high is None or target <= high):
            yield say("model.between_steps", target=typed(target), name=name, best=text(best))
        else:
            yield say(
                "model.out_of_reach",
                target=typed(target),
                name=name,
                low=text(low),
                high=text(high),
            )
    if objection := goal["objection"]:
        reason = objection_text(objection, name, goal["unit"], goal["spread"])
        yield f"{say('model.would_be', name=name, value=text(value))} {reason}"
    elif goal["lowest"] is not None and goal["lowest"] == goal["highest"]:
        yield say("model.flat_goal", name=name, value=text(value))
    elif value is not None and best is not None and abs(value - best) > slack:
        loss = amount(abs(value - best), goal["spread"], goal["unit"])
        yield say("model.gives_up", name=name, value=text(value), best=text(best), loss=loss)
    else:
        aims = {"max": say("model.is_highest"), "min": say("model.is_lowest")}
        aim = aims.get(goal["goal"], say("model.is_nearest" if missed else "model.is_on_target"))
        yield say("model.reached", name=name, value=text(value), aim=aim)
    sign, centre = {"max": 1, "min": -1}.get(goal["goal"], 0), goal["centre"]
    if centre is not None and best is not None and sign * (centre - best) > slack:
        yield centre_text(text(centre), up=sign > 0)
