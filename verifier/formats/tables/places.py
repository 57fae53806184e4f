"""The place in a ranking that a title or a cell names: `2nd`, `Second choice`, `2. Wahl`."""

import re
from functools import lru_cache

from verifier.formats.tables.words import LONGEST_TITLE, REMEMBERED, key_of, words_of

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
    "första andra tredje fjärde femte",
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
    "scelta|preferenza|keuze|voorkeur|präferenz|priorität|préférence|priorité|prioridad|elección|preferência|"
    "(?:hands)?val)"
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
# In lower case only, since `2E` is a room or a class.
_ABBREVIATED = re.compile(r"([0-9]{1,2})\.?(?:er|re|ère|e|ème|º|ª)")
_ASIDE = re.compile(
    r"\([^()]*\)|\b(?:if|in case|other than|different from|must|not)\b[^,?\[]*", re.IGNORECASE
)


def plain_position(title: str) -> int | None:
    """The place that a title names and says no more about: `2nd`, `choice 2`, `2`."""
    match = _PLAIN_POSITION.fullmatch(key_of(title))
    return (int(match[1]) if match[1] else _NUMBER_OF[match[2]]) if match else None


@lru_cache(REMEMBERED)
def position(title: str) -> tuple[int, str] | None:
    """The place that a title names, and the title's other words.

    >>> position("For Chair Choice 2 (50)"), position("Rank these [First choice]"), position("First name")
    ((2, 'for chair'), (1, 'rank these'), None)
    >>> position("Second choice (if your first choice is full)")
    (2, '')
    """
    own = _ASIDE.sub(lambda aside: " " if _place_in(aside[0]) else aside[0], title[-LONGEST_TITLE:])
    return (own != title and _place_in(own)) or _place_in(title)


def _place_in(title: str) -> tuple[int, str] | None:
    if short := _ABBREVIATED.fullmatch(title):
        return int(short[1]), ""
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
