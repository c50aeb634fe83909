"""These sentences give the findings in plain words, with the user's names, levels and units."""

from collections.abc import Iterator
from itertools import accumulate

from qcdesigns._analysis.doubts.shared.raising import doubt_text, doubt_words
from qcdesigns._analysis.findings.fields import Findings, ListedTerm
from qcdesigns._analysis.findings.unlisted import significant_but_unlisted
from qcdesigns._analysis.report.answer_words import answer_sections
from qcdesigns._analysis.report.effect_words import EffectWriter
from qcdesigns._analysis.report.extreme_words import extreme_text
from qcdesigns._analysis.report.share_words import ranking
from qcdesigns._analysis.report.support_words import block_text
from qcdesigns._analysis.report.wording import (
    factors_text,
    joined,
    p_text,
    percent,
    term_text,
    terms_text,
)
from qcdesigns._common import constants, say
from qcdesigns._reading.response import for_shell

_SHOWN, _LEVEL = constants("findings"), constants("classical").level


def sections(findings: Findings) -> dict[str, list[str]]:
    """Return the sentences under their headings. A heading without any is left out."""
    writer = _Writer(findings)
    parts = {
        say("doubts.heading"): (
            doubt_text(doubt_words(findings, doubt)) for doubt in findings["doubts"]
        ),
        say("findings.heading_matters"): (
            ranking(findings) if findings["no_noise"] else writer.what_matters()
        ),
        say("findings.heading_settings"): writer.best_settings(),
        say("findings.heading_open"): writer.what_is_open(),
        say("findings.heading_next"): writer.what_next(),
        **answer_sections(findings),
    }
    return {title: lines for title, part in parts.items() if (lines := list(part))}


class _Writer:
    def __init__(self, findings: Findings) -> None:
        self.findings, self.name, self.terms = findings, findings["response"], findings["terms"]
        self.clear = [item for item in self.terms if item["verdict"] == "clear"]
        self.either = findings["either"]
        self.disputed = self.either[0] if self.either else []
        self.possible = [i for i in self.terms[len(self.clear) :] if i["term"] not in self.disputed]
        self.headline = {name for item in self.clear for name in item["term"]}
        self.effects = EffectWriter(findings)
        listed = {name for item in self.terms for name in item["term"]}
        listed |= {name for terms in self.either for term in terms for name in term}
        self.unlisted = [factor for factor in findings["factors"] if factor["name"] not in listed]
        self.doubtful = [f for f in self.unlisted if f["probability"] >= _SHOWN.worth_naming]
        self.crowded = findings["shares"]["unlisted"] > 1 / 2
        self.decisive = [doubt for doubt in findings["doubts"] if self._changes(doubt["terms"])]
        """These doubts change what is clear."""
        p = findings["curvature"]["p_value"] if findings["curvature"] else None
        self.curved = p if p is not None and p < _LEVEL else None

    def _changes(self, clear: list[list[str]]) -> bool:
        return sorted(clear) != sorted(item["term"] for item in self.clear)

    def what_matters(self) -> Iterator[str]:
        if self.clear:
            factors = factors_text(self.findings, [item["term"] for item in self.clear])
            others = any(name not in self.headline for term in self.disputed for name in term)
            yield say(
                "findings.active_and_others" if others else "findings.active_factors",
                name=self.name,
                factors=factors,
            )
        elif self.either:
            yield say("findings.only_rivals", name=self.name)
        else:
            text = say(
                "findings.nothing_clear_yet" if self.decisive else "findings.nothing_clear",
                name=self.name,
            )
            size = self.findings["missable"]
            yield f"{text} {self.effects.missable(size)}" if size else text
        yield from map(self.effects.clear, self.clear[: _SHOWN.most_sentences])
        if more := [item["term"] for item in self.clear[_SHOWN.most_sentences :]]:
            yield say("findings.more_clear", count=len(more), terms=terms_text(more))
        yield from self._either()
        if self.possible:
            texts = [self.effects.possible(i, own=self._in_headline(i)) for i in self.possible]
            yield say("findings.possible", terms=joined(texts, _SHOWN.most_sentences))

    def _in_headline(self, item: ListedTerm) -> bool:
        """Tell whether this is the main effect of a factor that is in a clear interaction."""
        return len(item["term"]) == 1 and item["term"][0] in self.headline

    def _either(self) -> Iterator[str]:
        """Name the first rival, and further ones while the sentence stays short."""
        if self.either:
            totals = accumulate(map(len, self.either[: _SHOWN.most_rivals + 1]))
            named = max(sum(total <= _SHOWN.most_names for total in totals), 2)
            first, *others = map(terms_text, self.either[:named])
            others += [say("findings.yet_others")] * (len(self.either) > named)
            rest = "".join(say("findings.or", terms=terms) for terms in others)
            yield say("findings.either", count=len(self.either[0]), terms=first, others=rest)

    def best_settings(self) -> Iterator[str]:
        fit = self.findings["fit"]
        if fit["highest"] is None or fit["lowest"] is None:
            return
        if self.findings["no_noise"] and len(fit["highest"]["settings"]) > _SHOWN.most_names:
            return  # they would bury the ranking; a goal gives them
        yield extreme_text(self.findings, fit["highest"], up=True)
        yield extreme_text(self.findings, fit["lowest"], up=False)
        if fit["chosen"] and not fit["freedom"]:
            return
        plain = not self.findings["no_noise"]
        last = [
            say("findings.intervals_assume_model" if plain else "findings.intervals_of_simulator")
        ]
        last += block_text(self.findings)
        fitted = [estimate["term"] for estimate in fit["estimates"]]
        unsure = [
            i["term"] for i in self.possible if i["term"] in fitted and not self._in_headline(i)
        ]
        if unsure and plain:
            last.append(say("findings.model_holds_possible", terms=terms_text(unsure)))
        estimable = all(
            (e["effect"], e["p_value"]) != (None, None) for e in self.findings["effects"]
        )
        unsettled = self.possible or self.doubtful or self.decisive or self.either or self.crowded
        shown = {name for term in significant_but_unlisted(self.findings) for name in term}
        idle = self.unlisted and shown.isdisjoint(factor["name"] for factor in self.unlisted)
        if idle and plain and estimable and not (unsettled or fit["chosen"]):
            last.append(say("findings.others_idle"))
        yield " ".join(last)

    def what_is_open(self) -> Iterator[str]:
        if self.findings["no_noise"]:
            yield from self._either()
            return
        yield from self._aliases()
        if self.crowded and (self.clear or self._has_many_factors()):
            yield say("findings.crowded", share=percent(self.findings["shares"]["unlisted"]))
        if self.doubtful:
            texts = [f"{f['name']} ({percent(f['probability'])})" for f in self.doubtful]
            yield say("findings.doubtful_factors", factors=joined(texts))
        if self.curved is not None and (curvature := self.findings["curvature"]):
            yield say(
                "findings.centre_above" if curvature["difference"] > 0 else "findings.centre_below",
                name=self.name,
                p=p_text(self.curved),
            )

    def _has_many_factors(self) -> bool:
        return bool(len(self.findings["factors"]) >= _SHOWN.many_factors)

    def _aliases(self) -> Iterator[str]:
        """Name the aliases that are too implausible to be rivals."""
        texts = [
            say(
                "findings.alias",
                term=term_text(item["term"]),
                others=joined(list(map(term_text, item["aliases"])), _SHOWN.most_aliases),
            )
            for item in (*self.clear, *self.possible)
            if item["aliases"]
        ]
        if more := texts[_SHOWN.most_aliased :]:
            texts[_SHOWN.most_aliased :] = [say("findings.more_aliased", count=len(more))]
        if texts:
            yield say("findings.aliases", aliases="; ".join(texts))

    def what_next(self) -> Iterator[str]:
        findings = self.findings
        rows = [str(row) for doubt in findings["doubts"] for row in doubt["rows"]]
        if findings["no_noise"]:
            yield say("findings.next_without_noise")
            yield from self._to_part_terms()
            return
        if rows:
            yield say("findings.next_when_outlier", count=len(rows), rows=joined(rows))
        elif self.decisive:
            yield say("findings.next_when_doubt")
        elif self.either or findings["fold"]:
            yield from self._to_part_terms()
        elif self.clear:
            yield say("findings.next_when_sure")
        elif self.possible:
            factors = factors_text(self.findings, [item["term"] for item in self.possible])
            yield say("findings.next_when_possible", factors=factors)
        else:
            yield say("findings.next_when_nothing")
        exact = findings["fit"]["freedom"] and findings["fit"]["r_squared"] > 1 - 1e-9
        noisy = findings["noise"] and findings["noise"]["source"] == "pure error"
        if not noisy and (exact or (self.crowded and self._has_many_factors())):
            yield say("findings.next_when_simulator")
        if self.curved is not None:
            yield _with_flag(say("findings.next_when_curved"), "--axial")

    def _to_part_terms(self) -> Iterator[str]:
        if self.either:
            runs = 4 if len(self.either) < 3 else 8
            yield _with_flag(say("findings.next_when_rivals", runs=runs), f"--follow-up {runs}")
        if fold := self.findings["fold"]:
            text = say(
                "findings.next_when_fold",
                runs=fold["runs"],
                factor=fold["factor"] or say("findings.all_factors"),
                term=term_text(fold["term"]),
                alias=term_text(fold["alias"]),
            )
            yield _with_flag(text, f"--fold {for_shell(fold['factor'] or 'all')}")


def _with_flag(text: str, flag: str) -> str:
    return f"{text} {say('doubts.flag', flag=f'{flag} -o next.csv')}"
