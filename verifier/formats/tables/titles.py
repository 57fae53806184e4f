"""What a column's title says about the cells below it."""

import re
from collections.abc import Iterable
from functools import lru_cache

from verifier.formats.tables.words import LONGEST_TITLE, REMEMBERED, english_key, in_english, key_of, words_of

# Each list starts with the title that counts most when a table has several.
NAMES = ("agent", "agentname", "name", "voter", "student", "agentid", "voterid", "studentid", "id")
COUNTS = ("count", "counts", "voters", "votes", "weight")
RANKINGS = ("ranking", "rankings", "preference", "preferences", "ballot")
QUANTILES = ("quantile", "quantiles", "h", "quantil", "cuantil")
_PLAIN = {*NAMES, *COUNTS, *RANKINGS, *QUANTILES, "requirement"}

_PERSON = (
    "agent|voter|student|pupil|respondent|response|participant|applicant|person|member|user|judge|juror|"
    "reviewer|bidder|resident|employee|elector|ballot|camper|attendee|learner|trainee"
)
_PEOPLE = "voters|votes|ballots|people|persons|students|agents|respondents|responses|papers"
PERSON = re.compile(rf"(?:{_PERSON})s?")
OTHER_NAME = re.compile(
    rf"(?:whatis)?(?:your)?(?:(?:{_PERSON}|full|team|group)?(?:name|e?mail(?:address)?|id)"
    rf"|(?:{_PERSON})(?:number|no)?|paper(?:number|no)|login|castvoterecord|cvr(?:number|id)?|pref?voterid)"
)
OTHER_COUNT = re.compile(
    rf"(?:(?:number|num|no|nr|n|count|total|howmany)(?:of)?|of)(?:{_PEOPLE})(?:cast)?"
    "|(?:vote|voter|ballot)s?(?:count|cast)|freq(?:uency)?"
    rf"|tally|multiplicity|occurrences|copies|weights|anzahl|countof\w+|sumof(?:{_PEOPLE}|count)"
)
# These count voters in a tally, but may mean anything beside an agent's name.
LOOSE_COUNT = re.compile(rf"{_PEOPLE}|n|num|total|times|howmany|quantity|qty|amount")
ITEM = re.compile(
    r"(?:option|candidate|alternative|project|item|course|topic|school|module|room|seminar|elective|"
    r"program(?:me)?|proposal|nominee|workshop|activity|session|placement|lab|selection|supervisor|"
    r"film|movie|restaurant|venue|destination)s?"
)
_RANKING_WORD = re.compile(r"rank|\border|prefer|\bprefs?\b|priorit|choice|wish|favou?rite", re.IGNORECASE)
_SCORE_WORD = re.compile(
    r"\b(?:scores?|ratings?|rate|points?|bids?|stars?|weights?|votes for|marks|grades?|utility|utilities)\b"
    r"|\b(?:allocate|distribute)\b"
    r"|\bhow (?:much|well|likely|often|\w+ (?:are|were|is|was|do you find))\b"
)
_GOOD, _BAD = "(?:best|most|high(?:est)?|top|favou?rite|first choice)", "(?:worst|least|low(?:est)?)"
# What joins a number to its meaning, as in `5 = best` and `5 being your best`.
_MEANS = r"[^\w,;]+(?:[^\W\d]+ ){0,3}"
_LARGE = r"\b(?:[2-9]|\d\d)\b"
_HIGH_IS_GOOD = re.compile(
    rf"(?<!your )(?<!top )(?<!the ){_LARGE}{_MEANS}{_GOOD}\b|\b[01]{_MEANS}{_BAD}\b"
    rf"|\b{_GOOD}(?: \w+)? ?= ?{_LARGE}|\b{_BAD}(?: \w+)? ?= ?[01]\b"
    rf"|\b(?:give|assign) (?:a )?{_LARGE} to [^\d,;.]{{0,40}}\b{_GOOD}\b"
    r"|\bhigher\b[^,;.]{0,30}\b(?:better|more)\b"
)
_LOW_IS_GOOD = re.compile(
    r"rank|in order|\b1 ?(?:=|is|for|being) (?:your |the )?(?:best|top|favou?rite|first)\b"
)
_WORST_FIRST = re.compile(
    r"(?<!at )\b(?:worst|least|lowest)\b.{0,30}\bto\b.{0,12}\b(?:best|most|highest)\b"
    r"|\b(?:worst|least \w+) (?:first|at the top|on top)\b",
    re.IGNORECASE,
)
# Tools add such columns to a question: what was typed beside an option, the order shown, a scanner's flags.
_BY_PRODUCT = re.compile(r" - (?:Text$|Display Order\b|Groups - )|(?i:^(?:over|under)[ _]?vote$)")
# What forms and election offices record about a ballot.
_RECORD_WORDS = re.compile(
    rf"(?:{_PERSON}|your|of|the|in|at|first|last|start|started|end|completion|modified|submit|submitted|"
    "recorded|time|timestamp|date|utc|duration|seconds|mail|email|address|name|surname|id|ip|network|"
    "status|progress|finished|recipient|external|data|custom|reference|location|latitude|longitude|language|"
    "distribution|channel|collector|seed|page|token|action|cast|record|cvr|precinct|portion|ward|district|"
    "county|country|style|type|batch|tabulator|imprinted|counting|group|index|row|serial|age|year|grade|class|"
    r"semester|gender|gpa|phone|zip|comments?|notes?|remarks?|feedback|percent|percentage|share)"
)

_LABELLED = re.compile(r"(.*?)\s*\[(.+)\]|(.+?[?.:])\s*[-–—:]\s*(.+)|(.+?)(?: [-–—] |: )(.+)", re.DOTALL)


def question_and_label(title: str) -> tuple[str, str]:
    """Forms title a grid's column with the question and a label: `Rank them [Park]`, `Rank them - Park`."""
    match = _LABELLED.fullmatch(title) if len(title) <= LONGEST_TITLE else None
    question, label = [part for part in match.groups() if part is not None] if match else ("", title)
    return question.strip(), label.strip()


def is_plain(title: str) -> bool:
    return key_of(title) in _PLAIN


def names_agents(title: str) -> bool:
    return key_of(title) in NAMES or bool(OTHER_NAME.fullmatch(english_key(title)))


def counts_voters(title: str) -> bool:
    keys = (key_of(title), english_key(title))
    return any(key in COUNTS or OTHER_COUNT.fullmatch(key) for key in keys)


def names_items(title: str) -> bool:
    words = words_of(in_english(title))
    return 0 < len(words) <= 3 and any(map(ITEM.fullmatch, words)) and not any(map(str.isdigit, words))


def is_record(title: str) -> bool:
    """Whether the column is about the ballot, as a time or a precinct is, and no part of it."""
    words = words_of(re.sub(r"(?i)\be-mail", "email", in_english(title)))
    if len(words) > 1 and (words[-1].isdigit() and words[0] == "custom"):
        return True
    while len(words) > 1 and words[-1] in ("number", "num", "no", "nr", "code"):
        words.pop()
    return bool(words) and (words[-1] == "id" or all(map(_RECORD_WORDS.fullmatch, words)))


@lru_cache(REMEMBERED)
def is_known(title: str) -> bool:
    """Whether the title has a meaning of its own, and so is unlikely to be an option's name."""
    loose = LOOSE_COUNT.fullmatch(key_of(title))
    return bool(is_plain(title) or names_agents(title) or counts_voters(title) or loose or is_record(title))


def speaks_of_ranking(title: str) -> bool:
    return bool(_RANKING_WORD.search(in_english(title)))


def asks_for_order(title: str) -> bool:
    """Firmer than a word such as `preference`, which may stand over ticks or scores too."""
    return bool(re.search(r"rank|\border", in_english(title), re.IGNORECASE))


def speaks_of_scores(texts: Iterable[str]) -> bool:
    """Whether these titles suggest that a higher number is better."""
    text = in_english(" ".join(texts)[: 10 * LONGEST_TITLE]).casefold()
    return says_high_is_good(text) or bool(_SCORE_WORD.search(text) and not _LOW_IS_GOOD.search(text))


def says_high_is_good(text: str) -> bool:
    return bool(_HIGH_IS_GOOD.search(in_english(text).casefold())) or puts_worst_first(text)


def puts_worst_first(title: str) -> bool:
    return bool(_WORST_FIRST.search(title))


def is_by_product(title: str) -> bool:
    return bool(_BY_PRODUCT.search(title))


def quoted(texts: Iterable[str], most: int = 3) -> str:
    """The first few texts, for a message."""
    shown = [repr(text if len(text) <= 50 else f"{text[:20]}…{text[-29:]}") for text in texts]
    return ", ".join(shown[:most]) + (", …" if shown[most:] else "")
