"""Telling an option's name from the question around it, in the title of its column."""

import re
from collections.abc import Sequence
from itertools import takewhile

from verifier.formats.tables.titles import names_items, question_and_label, speaks_of_ranking

_MEASURE = r"rank(?:ing)?|pref(?:erence)?|priority|scores?|points?|ratings?|stars|bids?|utility|weight"
_AFFIXED = (
    re.compile(rf"(?i)(?P<question>(?:your )?(?:{_MEASURE}|q\d+)(?: (?:for|of|on))?)[ _.]+(?P<label>\D.*)"),
    re.compile(rf"(?i)(?P<label>.{{1,200}}?)[ _.]\(?(?P<question>{_MEASURE})\)?"),
)
_WORDING = re.compile(r"(?i)\b(?:rank(?:s|ing)?|prefer\w*|order|most|(?<!^)best|(?:on|the) top)\b")
_ASKING = re.compile(
    rf"(?i)\?|^q(?:uestion)? ?\d|\b(?:{_MEASURE}|rate|sort|drag|arrange|choose|select|please"
    r"|you|your|each|these|them|following)\b"
)
_LEAD = re.compile(r"(?is).*(?: - |->|\brank |\[| \w+\.$)")
_TRAIL = re.compile(r"(?s)(?:[:?\]]| - ).*")


def question_and_option(title: str) -> tuple[str, str]:
    """
    >>> question_and_option("Rank them [Park]"), question_and_option("Park rank"), question_and_option("Park")
    (('Rank them', 'Park'), ('rank', 'Park'), ('', 'Park'))
    """
    question, label = question_and_label(title)
    for pattern in _AFFIXED:
        if not question and (match := pattern.fullmatch(title)):
            question, label = match["question"], match["label"]
    return question, label


def option_names(labels: dict[int, str], titles: Sequence[str]) -> dict[int, str]:
    """The labels without the rest of the question. `Top Gun:` asks nothing, so it is part of each name."""
    first = titles[min(labels)]
    question, _ = question_and_option(first)
    asks = _ASKING.search(question) or speaks_of_ranking(question) or names_items(question)
    if question and not (asks or len(question.split()) > 4 or first.endswith("]")):
        return {index: titles[index] for index in labels}
    return _without_shared_wording(labels)


def _without_shared_wording(labels: dict[int, str]) -> dict[int, str]:
    """What all labels say of ranking, before or after the name, is the rest of the question.

    >>> _without_shared_wording({1: "How do you rank Park?", 2: "How do you rank Pool?"})
    {1: 'Park', 2: 'Pool'}
    """
    texts = list(labels.values())
    lead = match[0] if (match := _LEAD.match(_common_start(texts))) else ""
    trail = match[0] if (match := _TRAIL.search(_common_start([text[::-1] for text in texts])[::-1])) else ""
    names = {index: text.removeprefix(lead).removesuffix(trail).strip() for index, text in labels.items()}
    is_wording = _WORDING.search(f"{lead} {trail}") or lead.endswith((".", "->")) or lead + trail == "[]"
    return names if is_wording and all(names.values()) else labels


def _common_start(texts: Sequence[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)
