"""The errata: each fault with its witness and its correction, the most consequential first."""

from collections.abc import Mapping

from tscc_symbolic.claims import catalog
from tscc_symbolic.claims.claim import Fault
from tscc_symbolic.claims.display.verdicts import diagnosis, heading, refutation
from tscc_symbolic.claims.result import Result
from tscc_symbolic.reports.book_markup import GITHUB, anchor, link, page, table

_OPENING = """\
# Errata

Notes on Xu, Zhou, Mao, Chen and Li, *Can Early Joining Participants Contribute More? Timeliness
Sensitive Incentivization for Crowdsensing* ([arXiv:1710.01918](https://arxiv.org/abs/1710.01918)).

Most of the paper holds as stated: of the {named} parts of its lemmas, theorems, paradoxes and
observations, [{proved} are proved](README.md). Below are the {faults} places where a statement
fails as printed, the most consequential first. In {surviving} of them the paper's conclusion
survives. Each has an exact counterexample and a correction that is proved, and `tscc verify ID`
checks both.

A condition that the paper plainly assumes is taken as a hypothesis, and is not listed. The verdicts
are computed, but each rests on our reading of the text, which we give so that it can be checked."""


def errata(results: Mapping[str, Result]) -> str:
    named = [result for result in results.values() if catalog.is_named(result.id)]
    faults = [(result, result.fault) for result in results.values() if result.fault]
    faults.sort(key=lambda pair: (-pair[1].weight, pair[1].survives))
    opening = _OPENING.format(
        named=len(named),
        proved=sum(result.status == "proved" for result in named),
        faults=len(faults),
        surviving=sum(fault.survives for _, fault in faults),
    )
    rows = [
        (
            str(number),
            f"[{result.source}](#{result.id})",
            GITHUB.words(result.title),
            fault.kind,
            "survives" if fault.survives else "**changes**",
        )
        for number, (result, fault) in enumerate(faults, 1)
    ]
    slips = [slip for topic in catalog.topics() for slip in topic.slips]
    return page(
        opening,
        table(("", "where", "subject", "kind", "the conclusion"), rows),
        *(_entry(number, *pair) for number, pair in enumerate(faults, 1)),
        "## Slips of wording",
        "These leave nothing to compute, and change no result.",
        "\n".join(f"- **{_capital(s.source)}.** {GITHUB.words(s.note)}" for s in slips),
    )


def _entry(number: int, result: Result, fault: Fault) -> str:
    assert result.correction
    words, correction = GITHUB.words, result.correction
    blocks = [
        anchor(result.id),
        f"## {number}. {words(heading(result))}",
        diagnosis(fault, GITHUB),
        f"**As printed** (`{result.id}`). {words(result.statement)}",
        *refutation(result, GITHUB),
        f"**Correction** ({link(correction.status, result.id)}). {words(correction.statement)}",
    ]
    return "\n\n".join(blocks)


def _capital(words: str) -> str:
    return words[0].upper() + words[1:]
