"""BLT ballot files, as counting programs for the single transferable vote exchange them."""

import re
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Slot, tidied
from verifier.formats.draft import Draft, Row, distinct_names, whole_number
from verifier.formats.limits import MAX_AGENTS, MAX_OPTIONS, require_at_most
from verifier.formats.messages import located
from verifier.formats.ranking_text import tidy

Line = tuple[str, str]
_NAME = re.compile(r'"((?:[^"]|"")*+)"|(\S+)')


def looks_like_blt(text: str) -> bool:
    start = re.match(r"(?:\s*+#.*+\n)*+\s*+\d++[ \t]++\d++[ \t]*+(?:#.*)?\n", text)
    return bool(start and re.search(r"(?m)^[ \t]*0[ \t]*(?:#.*)?$", text))


def read_blt(text: str) -> Draft:
    require_at_most(text.count("\n"), 2 * MAX_AGENTS, "lines")
    stripped = ((number, tidy(line)) for number, line in enumerate(text.split("\n"), 1))
    lines = iter([(f"line {number}", line) for number, line in stripped if line and line[0] != "#"])
    place, first = next(lines, ("line 1", ""))
    with located(place):
        sizes = _words(first)
        if len(sizes) != 2:
            raise InputError(f"expected the numbers of candidates and seats, not {reprlib.repr(first)}")
        size, seats = (
            whole_number(sizes[0], "number of candidates"),
            whole_number(sizes[1], "number of seats"),
        )
        require_at_most(size, MAX_OPTIONS, "options")
    ballots = list(_until_zero(lines))
    names = _names(list(lines), size)
    withdrawn = set()
    while ballots and ballots[0][1].startswith("-"):
        place, line = ballots.pop(0)
        with located(place):
            withdrawn |= {_name(word.removeprefix("-"), names) for word in _words(line)}
    draft = Draft([], [name for name in names.values() if name not in withdrawn], ballots=True, layout="BLT")
    known: dict[tuple[str, ...], Ballot] = {}
    for place, line in ballots:
        with located(place):
            weight, *ranks = _words(re.sub(r"^\([^()]*\) *(?=\S)", "", line))
            count, key = whole_number(re.sub(r"\.0+$", "", weight), "weight", least=0), tuple(ranks)
            ballot = known.get(key) or known.setdefault(key, _ballot(ranks, names, withdrawn))
        draft.rows.append(Row(place, "", ballot.ranking, count=count))
        draft.treatments.add(ballot.faults, place, count)
    if withdrawn:
        draft.notes.append(f"withdrawn candidates are left out: {', '.join(map(repr, sorted(withdrawn)))}")
    if seats > 1:
        draft.notes.append(f"the election is for {seats} seats, but a lottery chooses one option")
    return draft


def _words(line: str) -> list[str]:
    return re.sub(r" *= *", "=", " ".join(line.partition("#")[0].split())).split()


def _until_zero(lines: Iterator[Line]) -> Iterator[Line]:
    for place, line in lines:
        if line[0] == "0" and _words(line) == ["0"]:
            return
        yield place, line
    raise InputError("no line with a single 0 ends the ballots; is the file cut?")


def _names(lines: Sequence[Line], size: int) -> dict[str, str]:
    """The candidates by number. The election's title follows them, and some programs add more."""
    texts = [re.sub("[“”]", '"', line) if line[0] == "“" else line for _, line in lines]
    words = [list(takewhile(lambda word: not word[1].startswith("#"), _NAME.findall(text))) for text in texts]
    # Without a title, the lines are as many as the candidates, but hold more than their names.
    one_a_line = len(lines) > size or (len(lines) == size and sum(map(len, words)) > size + 1)
    if size > 2 and len(words) > 1 and sum(bool(inner) for inner, _ in words[0]) == size > len(words[1]) == 1:
        one_a_line = False
    names: list[str] = []
    for line, found in zip(texts, words, strict=True):
        if not line.startswith('"'):
            names.append(line.partition(" # ")[0])
        elif one_a_line:
            # A line a candidate, perhaps with her party after her name.
            match = re.match(r'"(.*?)"(?:\s+["#].*|,.*)?$', line)
            names.append((match[1] if match else line).replace('""', '"'))
        else:
            names += [(inner or bare).replace('""', '"') for inner, bare in found]
    if len(names) < size:
        raise InputError(f"the file names {len(names)} of its {size} candidates; is it cut?")
    return distinct_names({str(number): tidy(name) for number, name in enumerate(names[:size], 1)})


def _name(word: str, names: Mapping[str, str]) -> str:
    if word not in names:
        raise InputError(
            f"unknown candidate {reprlib.repr(word)}; the file has {len(names)}, numbered from 1"
        )
    return names[word]


def _ballot(ranks: Sequence[str], names: Mapping[str, str], withdrawn: set[str]) -> Ballot:
    """`-` is a skipped rank, and `2=3` a tie."""
    if "0" in ranks[:-1]:
        raise InputError("the ballot goes on after its closing 0; put each ballot on a line of its own")
    slots: list[Slot] = []
    for word in ranks[:-1] if "0" in ranks else ranks:
        if word == "-":
            slots.append(None)
        else:
            slots.append([name for key in word.split("=") if (name := _name(key, names)) not in withdrawn])
    return tidied(slots)
