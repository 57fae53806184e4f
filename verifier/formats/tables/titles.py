"""What a column's title says about the cells below it."""

import re
from collections.abc import Iterable
from functools import lru_cache

# Each list starts with the title that counts most when a table has several.
NAMES = ("agent", "agentname", "name", "voter", "student", "agentid", "voterid", "studentid", "id")
COUNTS = ("count", "counts", "voters", "votes", "weight")
RANKINGS = ("ranking", "rankings", "preference", "preferences", "ballot")
QUANTILES = ("quantile", "quantiles", "h")
_PLAIN = {*NAMES, *COUNTS, *RANKINGS, *QUANTILES, "requirement"}

_PERSON = (
    "agent|voter|student|pupil|respondent|response|participant|applicant|person|member|user|judge|juror|"
    "reviewer|bidder|resident|employee|elector|ballot"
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
    "|tally|multiplicity|occurrences|copies|weights|stimmen|anzahl|votos|voix"
)
# These count voters in a tally, but may mean anything beside an agent's name.
LOOSE_COUNT = re.compile(rf"{_PEOPLE}|n|num|total|times|howmany|quantity|qty|amount")
ITEM = re.compile(
    r"(?:option|candidate|alternative|project|item|course|topic|school|module|room|seminar|elective|"
    r"program(?:me)?|proposal|nominee|workshop|activity|session|placement|lab|selection|supervisor)s?"
)
RANKING_WORD = re.compile(r"rank|\border|prefer|\bprefs?\b|priorit|choice|wish|favou?rite", re.IGNORECASE)
_SCORE_WORD = re.compile(
    r"\b(?:scores?|ratings?|rate|points?|bids?|stars?|weights?|votes for|marks|grades?|utility|utilities)\b"
    r"|\b(?:punkte|puntos|punti|allocate|distribute)\b"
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

_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    "one two three four five six seven eight nine ten",
    "erst zweit dritt viert fünft",
    "erste zweite dritte vierte fünfte",
    "premier deuxième troisième quatrième cinquième",
    "primera segunda tercera cuarta quinta",
    "primeira segunda terceira quarta quinta",
    "prima seconda terza quarta quinta",
    "eerste tweede derde vierde vijfde",
    "top",
)
_NUMBER_OF = {word: number for words in _ORDINALS for number, word in enumerate(words.split(), 1)}
_ENGLISH = "|".join(_ORDINALS[0].split())
_ANY_WORD = "|".join(_NUMBER_OF)
_SUFFIX = "st|nd|rd|th"
_PLAIN_WORD = "(?:choice|rank|preference|pref|place|pick)"
_PLAIN_POSITION = re.compile(rf"{_PLAIN_WORD}?(?:([0-9]{{1,6}})(?:{_SUFFIX})?|({_ENGLISH})){_PLAIN_WORD}?")
_WORD = (
    "(?:choice|rank|ranking|ranked|preference|preferred|pref|place|pick|priority|prio|wish|position|"
    "favou?rite|wahl|wunsch|rang|rangfolge|platz|choix|vœu|voeu|opción|opcion|preferencia|opção|escolha|"
    "scelta|preferenza|keuze|voorkeur)"
)
_POSITIONS = (
    re.compile(rf"\b(?:(\d{{1,4}}) ?(?:{_SUFFIX}|er|re|e|ème|a|ª|º)|({_ANY_WORD})) ?(?:most )?{_WORD}\b"),
    re.compile(
        rf"\b{_WORD} ?(?:no |nr |number )?(?:(\d{{1,4}})|({'|'.join(_ORDINALS[1].split())}))\b(?! to)"
    ),
    re.compile(rf"\b(?:(\d{{1,4}})(?:{_SUFFIX})|({_ENGLISH}))$"),
    re.compile(rf"\b(\d{{1,4}})() {_WORD}$"),
    re.compile(rf"\b(?:(\d{{1,4}})(?:{_SUFFIX})|({_ENGLISH})) (?:\w+ ){{1,2}}{_WORD}\b"),
)
_ASIDE = re.compile(
    r"\([^()]*\)|\b(?:if|in case|other than|different from|must|not)\b[^,?\[]*", re.IGNORECASE
)
_LABELLED = re.compile(r"(.*?)\s*\[(.+)\]|(.+?[?.:])\s*[-–—:]\s*(.+)|(.+?)(?: [-–—] |: )(.+)", re.DOTALL)
_LONGEST = 1000
# Each layout asks about the same titles and top rows.
_REMEMBERED = 2**16


@lru_cache(_REMEMBERED)
def key_of(title: str) -> str:
    """A title without case, spaces, punctuation or a remark in brackets."""
    return re.sub(r"\([^()]*\)|[\W_]", "", title[:100].casefold())


def words_of(title: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[-_LONGEST:]).casefold())


def plain_position(title: str) -> int | None:
    """The place that a title names and says no more about: `2nd`, `choice 2`, `2`."""
    match = _PLAIN_POSITION.fullmatch(key_of(title))
    return (int(match[1]) if match[1] else _NUMBER_OF[match[2]]) if match else None


@lru_cache(_REMEMBERED)
def position(title: str) -> tuple[int, str] | None:
    """The place that a title names, and the title's other words.

    >>> position("For Chair Choice 2 (50)"), position("Rank these [First choice]"), position("First name")
    ((2, 'for chair'), (1, 'rank these'), None)
    >>> position("Second choice (if your first choice is full)")
    (2, '')
    """
    own = _ASIDE.sub(lambda aside: " " if _place_in(aside[0]) else aside[0], title[-_LONGEST:])
    return (own != title and _place_in(own)) or _place_in(title)


def _place_in(title: str) -> tuple[int, str] | None:
    text = " ".join(words_of(title))
    for pattern in _POSITIONS:
        if matches := list(pattern.finditer(text)):
            match = matches[-1]
            others = f"{text[: match.start()]} {text[match.end() :]}".split()
            number = int(match[1]) if match[1] else _NUMBER_OF[match[2]]
            return number, " ".join(word for word in others if not word.isdigit())
    plain = plain_position(title)
    return None if plain is None else (plain, "")


def is_place(text: str) -> bool:
    """Whether the text is a place in words, and nothing else: `2nd choice`, but not `2`."""
    found = position(text)
    return found is not None and not found[1] and not key_of(text).isdigit()


def question_and_label(title: str) -> tuple[str, str]:
    """Forms title a grid's column with the question and a label: `Rank them [Park]`, `Rank them - Park`."""
    match = _LABELLED.fullmatch(title) if len(title) <= _LONGEST else None
    question, label = [part for part in match.groups() if part is not None] if match else ("", title)
    return question.strip(), label.strip()


def is_plain(title: str) -> bool:
    return key_of(title) in _PLAIN


def names_agents(title: str) -> bool:
    return key_of(title) in NAMES or bool(OTHER_NAME.fullmatch(key_of(title)))


def counts_voters(title: str) -> bool:
    return key_of(title) in COUNTS or bool(OTHER_COUNT.fullmatch(key_of(title)))


def names_items(title: str) -> bool:
    words = words_of(title)
    return 0 < len(words) <= 3 and any(map(ITEM.fullmatch, words)) and not any(map(str.isdigit, words))


def is_record(title: str) -> bool:
    """Whether the column is about the ballot, as a time or a precinct is, and no part of it."""
    words = words_of(re.sub(r"(?i)\be-mail", "email", title))
    if len(words) > 1 and (words[-1].isdigit() and words[0] == "custom"):
        return True
    while len(words) > 1 and words[-1] in ("number", "num", "no", "nr", "code"):
        words.pop()
    return bool(words) and (words[-1] == "id" or all(map(_RECORD_WORDS.fullmatch, words)))


@lru_cache(_REMEMBERED)
def is_known(title: str) -> bool:
    """Whether the title has a meaning of its own, and so is unlikely to be an option's name."""
    loose = LOOSE_COUNT.fullmatch(key_of(title))
    return bool(is_plain(title) or names_agents(title) or counts_voters(title) or loose or is_record(title))


def speaks_of_scores(texts: Iterable[str]) -> bool:
    """Whether these titles suggest that a higher number is better."""
    text = " ".join(texts).casefold()[: 10 * _LONGEST]
    return says_high_is_good(text) or bool(_SCORE_WORD.search(text) and not re.search("rank|in order", text))


def says_high_is_good(text: str) -> bool:
    return bool(_HIGH_IS_GOOD.search(text.casefold())) or puts_worst_first(text)


def puts_worst_first(title: str) -> bool:
    return bool(_WORST_FIRST.search(title))


def is_by_product(title: str) -> bool:
    return bool(_BY_PRODUCT.search(title))


def quoted(texts: Iterable[str], most: int = 3) -> str:
    """The first few texts, for a message."""
    shown = [repr(text if len(text) <= 50 else f"{text[:20]}…{text[-29:]}") for text in texts]
    return ", ".join(shown[:most]) + (", …" if shown[most:] else "")
