"""These sentences say what a term does to the response, in the user's levels and units."""

from math import exp

from qcdesigns._analysis.findings.fields import Findings, ListedTerm
from qcdesigns._analysis.model.scales import SCALES
from qcdesigns._analysis.model.terms import is_square
from qcdesigns._analysis.report.wording import (
    figure,
    joined,
    mean_of,
    percent,
    spread_of,
    term_text,
    value_text,
)
from qcdesigns._common import say


class EffectWriter:
    def __init__(self, findings: Findings) -> None:
        self.findings, self.name, self.scale = findings, findings["response"], findings["scale"]
        self.factors = {factor["name"]: factor for factor in findings["factors"]}
        self.effects = {tuple(item["term"]): item["effect"] or 0 for item in findings["terms"]}
        self.means = {means["factor"]: means["levels"] for means in findings["means"]}
        self.spread, self.mean = spread_of(findings), mean_of(findings)

    def clear(self, item: ListedTerm) -> str:
        return say("findings.term_by_probability", text=self._text(item), chance=_chance(item))

    def possible(self, item: ListedTerm, *, own: bool) -> str:
        """Name a possible term. With `own`, it is the main effect of a factor that is clear."""
        term = term_text(item["term"])
        term = say("findings.own_effect", factor=term) if own else term
        if item["effect"] is None:
            return say("findings.possible_without_effect", term=term, chance=_chance(item))
        effect = figure(item["effect"], self.spread)
        return say("findings.possible_term", term=term, effect=effect, chance=_chance(item))

    def missable(self, size: float) -> str:
        if self.scale is None:
            text = f"{figure(size, 10 * size)} {self.findings['unit']}".strip()
            return say("findings.missable", name=self.name, size=text)
        if self.scale == "log":
            return say("findings.missable_ratio", name=self.name, size=_ratio(size))
        start, end = self._ends(size, self.mean)
        return say("findings.missable_on_scale", name=self.name, start=start, end=end)

    def _text(self, item: ListedTerm) -> str:
        term, effect = item["term"], item["effect"]
        if len(term) > 2:
            return _higher(item)
        if len(term) == 1 and term[0] in self.means:
            return self._category(term[0])
        if effect is None:
            return say("findings.mixed_interaction", factors=joined(term))
        if is_square(term):
            factor = self.factors[term[0]]
            return say(
                "findings.square_above"
                if effect * SCALES[self.scale].direction < 0
                else "findings.square_below",
                name=self.name,
                factor=term[0],
                low=factor["low"],
                high=factor["high"],
            )
        return (
            self._main(term[0], effect, item["interval"])
            if len(term) == 1
            else self._pair(item, effect)
        )

    def _category(self, factor: str) -> str:
        levels = self.means[factor]
        means = [
            say(
                "findings.level_mean",
                value=value_text(self.findings, own["mean"]),
                level=own["level"],
            )
            for own in levels
        ]
        differences = [
            say("findings.level_above", level=own["level"], others=joined(own["above"]))
            for own in sorted(levels, key=lambda own: -len(own["above"]))
            if own["above"]
        ]
        adjusted = any(abs(own["mean"] - own["average"]) > 1e-6 * self.spread for own in levels)
        return say(
            "findings.levels_differ",
            text=say(
                "findings.adjusted_category" if adjusted or self.scale else "findings.category",
                factor=factor,
                name=self.name,
                means=joined(means),
            ),
            differences="; ".join(differences) or say("findings.no_pair_differs"),
        )

    def _main(self, name: str, effect: float, interval: list[float] | None) -> str:
        change = self._change(effect, self.mean)
        text = say("findings.main_effect", step=self._step(name), change=change)
        if any(name in term and len({*term}) > 1 for term in self.effects):
            text = say("findings.on_average", text=text)
        if interval is None or self.scale not in (None, "log"):
            return text
        sign = 1 if effect > 0 else -1
        ends = [figure(end, self.spread) for end in sorted(sign * end for end in interval)]
        low, high = map(_ratio, interval) if self.scale else ends
        return say("findings.with_interval", text=text, low=low, high=high)

    def _pair(self, item: ListedTerm, effect: float) -> str:
        one, two = sorted(item["term"], key=lambda name: (name,) not in self.effects)
        first, second = (self.effects.get((name,), 0) for name in (one, two))
        low, high = (
            self._change(first + sign * effect, self.mean + sign * second / 2) for sign in (-1, 1)
        )
        effects = say(
            "findings.effect_at_each_level",
            step=self._step(one),
            at_low=low,
            at_high=high,
            other=two,
            low=self.factors[two]["low"],
            high=self.factors[two]["high"],
        )
        return say(
            "findings.aliased_interaction" if item["aliases"] else "findings.interaction",
            one=one,
            two=two,
            effects=effects,
        )

    def _step(self, name: str) -> str:
        factor = self.factors[name]
        return say("findings.step", factor=name, low=factor["low"], high=factor["high"])

    def _change(self, effect: float, middle: float) -> str:
        """Describe a change. Except on the own scale and the log, it depends on where it starts."""
        if self.scale == "log":
            return say("findings.multiplies", name=self.name, size=_ratio(effect))
        if self.scale:
            start, end = self._ends(effect, middle)
            return say("findings.takes", name=self.name, start=start, end=end)
        size = value_text(self.findings, abs(effect))
        return say(
            "findings.raises" if effect > 0 else "findings.lowers", name=self.name, size=size
        )

    def _ends(self, effect: float, middle: float) -> list[str]:
        return [value_text(self.findings, middle + sign * effect / 2) for sign in (-1, 1)]


def _higher(item: ListedTerm) -> str:
    return say(
        "findings.aliased_higher_interaction" if item["aliases"] else "findings.higher_interaction",
        factors=joined(item["term"]),
    )


def _chance(item: ListedTerm) -> str:
    return percent(item["probability"])


def _ratio(effect: float) -> str:
    """Write an effect on the log scale as a ratio, with more digits if that is close to 1."""
    ratio = exp(min(effect, 700))
    return figure(ratio, min(ratio, 10 * abs(effect)) or 1)
