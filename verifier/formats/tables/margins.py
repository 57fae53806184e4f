"""The rows of a table that are no agents: declarations, comments, totals and capacities."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from verifier.formats.draft import Draft
from verifier.formats.ranking_text import read_name
from verifier.formats.tables.places import position
from verifier.formats.tables.table import NUMBER, Record, Table, cell_at, is_broken, sound
from verifier.formats.tables.titles import RANKINGS, counts_voters, is_known, names_agents
from verifier.formats.tables.words import english_key, key_of

TOTAL = re.compile(
    r"(?:grand|sub|column|overall|rank)?(?:totals?|sum)(?:of)?"
    r"(?:votes|voters|ballots|responses|count|points|ranks?|general)?"
)
CAPACITY = re.compile(
    r"(?:max(?:imum)?)?(?:(?:number|no)of|available)?"
    r"(?:capacity|capacities|seats|places|spaces|spots|slots|quota|vacancies|openings)(?:available)?"
    r"|max(?:imum)?(?:(?:number|no)of)?(?:(?:group|team|class)?size|students?|participants?)"
)
_STATISTIC = re.compile(r"(?:average|avg|mean|median)(?:rank|score)?|count|responses")
# These label a row only from its first cell, and with a figure for several columns.
_FIGURES = re.compile(
    r"rank(?:ing)?|limit|m(?:in|ax)imum|std?dev"
    r"|(?:average|overall|final|total|borda)(?:rank(?:ing)?|place|position|order|score|points|count|result)"
    r"|(?:(?:number|no)of)?(?:first|1st)(?:choices|places|preferences)"
)
# These may be the name of an agent or an option, except among the totals that end a table.
_LESSER = re.compile("min|max|place|position|score|points|result|mode|winner|borda")
_NO_AGENT = re.compile(r"e\.g\. |example: |most (?:popular|common|frequent)$", re.IGNORECASE)
_FOOTER = re.compile(
    r"(?:(?:report |file )?(?:exported|generated|downloaded|printed|created) (?:on|at|by|from|with)\b"
    r"|(?:source|notes?|total\b[^:]*): |end of (?:report|file|data)|page \d+ of)",
    re.IGNORECASE,
)
_HOW_MANY = re.compile(r"\d+ (?:responses|ballots|voters|students|rows|records)\b", re.IGNORECASE)
_LONGEST_LABEL = 30
_MOST_FIGURES = 10


def declarations(records: Sequence[Record]) -> tuple[Draft, list[Record]]:
    """What the rows `options`, `setting` and `unranked` above the header say, and the other records."""
    draft, others = Draft([]), []
    for place, cells in records:
        label, *values = filter(None, cells)
        if key_of(label) == "options" and values:
            draft.options = [*(draft.options or ()), *(read_name(sound(value)) for value in values)]
        elif key_of(label) in ("setting", "unranked") and len(values) == 1:
            setattr(draft, key_of(label), values[0])
        else:
            others.append((place, cells))
    return draft, others


def is_declaration(cells: Sequence[str]) -> bool:
    """Whether a row near the top says something of the whole table, and so cannot be its header."""
    label, *values = filter(None, cells)
    if key_of(label) in ("capacity", "capacities"):
        return bool(values) and all(re.search(r"[0-9]$", value) or is_broken(value) for value in values)
    if key_of(label) in ("setting", "unranked"):
        return len(values) == 1
    return key_of(label) == "options" and bool(values)


def label_of(cells: Sequence[str]) -> str:
    """The key of a row's one cell that is no number."""
    return english_key(next((cell for cell in cells if cell and not NUMBER.fullmatch(cell)), ""))


def without_margins(table: Table, header: Sequence[Sequence[str]] = ()) -> Table:
    """The table with its agents alone in the body. Repeated headers and comments are dropped."""
    repeats = [
        table.titles,
        *(cells for cells in header[-4:] if len(cells) > 1 and any(map(is_known, cells))),
    ]
    body = [record for record in table.body if record[1] not in repeats and not _is_comment(record[1])]
    if body and _is_ruler(body[0][1], table.titles):
        del body[0]
    labels = _labels(body, table.options, any(map(counts_voters, table.titles)))
    margins = [
        record for record in body if not labels.isdisjoint(record[1]) and _is_margin(record[1], labels)
    ]
    if margins:
        # A label that others rank is an option, whatever it is called.
        apart = {place for place, _ in margins}
        ranked = {cell for place, cells in body if place not in apart for cell in labels.intersection(cells)}
        ranked |= _single_choices(table, body, labels)
        margins = [record for record in margins if ranked.isdisjoint(record[1])]
        agents = _namesakes(body, margins)
        margins = [record for record in margins if record[0] not in agents]
    by_name = len(table.titles) > 1 and names_agents(table.titles[0])
    end = len(body)
    while end and _is_footer(body[end - 1][1], table.titles[0], by_name):
        end -= 1
    margins += [*_lesser_totals(body[:end], margins, table.options), *body[end:]]
    if by_name:
        margins += [record for record in (*body[:1], *body[1:end][-3:]) if _NO_AGENT.match(record[1][0])]
    apart = {place for place, _ in margins}
    return replace(table, body=[record for record in body if record[0] not in apart], margins=margins)


def _namesakes(body: Sequence[Record], margins: Sequence[Record]) -> set[str]:
    """The places of agents called `Sum` or `Plazas`: they rank 1, 2, 3 in the midst of others who do."""
    found = set()
    for record in margins[:_MOST_FIGURES]:
        place, cells = record
        is_foreign = english_key(cells[0]) != key_of(cells[0])
        if (is_foreign or TOTAL.fullmatch(key_of(cells[0]))) and len(cells) > 2 and _counts_from_one(cells):
            at = body.index(record)
            sides = (body[max(at - 2, 0) : at], body[at + 1 : at + 3])
            if all(any(_counts_from_one(other) for _, other in side) for side in sides):
                found.add(place)
    return found


def _counts_from_one(cells: Sequence[str]) -> bool:
    numbers = list(filter(str.isdecimal, cells[1:]))
    return len(numbers) > 1 and set(numbers) == {str(at + 1) for at in range(len(numbers))}


def _is_footer(cells: Sequence[str], title: str, by_name: bool) -> bool:
    """Under the agents' names, so is a footnote or a sentence."""
    text = cells[0]
    is_remark = by_name and (text.startswith(("*", "†")) or len(text.split()) > 6)
    is_count = _HOW_MANY.match(text) and not counts_voters(title)
    return len(cells) == 1 and bool(is_remark or is_count or _FOOTER.match(text))


def _lesser_totals(
    body: Sequence[Record], margins: Sequence[Record], options: Collection[str]
) -> list[Record]:
    """The last rows, such as `Score`, if they follow a total or are the pair `Min` and `Max`."""
    found: list[Record] = []
    for record in reversed(body):
        label = record[1][0]
        if record in margins[-_MOST_FIGURES:]:
            return found
        if label in options or not (_LESSER.fullmatch(key_of(label)) and _is_margin(record[1], {label})):
            break
        found.insert(0, record)
    # Two agents of these names would each rank something first, and something else lower.
    is_pair = [key_of(cells[0]) for _, cells in found] == ["min", "max"] and len(set(found[0][1][1:])) == 1
    return found if is_pair else []


def _single_choices(table: Table, body: Sequence[Record], labels: set[str]) -> set[str]:
    """Where ballots have one cell, a label in it is a vote, unless it is a total that ends a tally."""
    columns = [i for i, title in enumerate(table.titles) if position(title) or key_of(title) in RANKINGS]
    if len(columns) != 1:
        return set()
    *others, last = (cell_at(cells, columns[0]) for _, cells in body)
    ends_a_tally = any(map(counts_voters, table.titles)) and TOTAL.fullmatch(english_key(last))
    votes = {
        part.strip() for text in {*others, "" if ends_a_tally else last} for part in re.split("[>=;]", text)
    }
    return {label for label in labels & votes if not key_of(label).startswith(("sub", "capacit"))}


def _is_ruler(cells: Sequence[str], titles: Sequence[str]) -> bool:
    """Dashes or units under the titles, where an agent would have at least a name or a count."""
    return any(map(is_known, titles)) and all(
        re.fullmatch(r"[-=:]*|\[\w{,9}\]|\(.\)", cell) for cell in cells
    )


def _is_comment(cells: Sequence[str]) -> bool:
    """Or the fence around text pasted from a chat."""
    return len(cells) == 1 and cells[0].startswith(("# ", "```"))


def _labels(body: Sequence[Record], options: Collection[str], is_tally: bool) -> set[str]:
    texts = {cell for _, cells in body for cell in cells}
    hint = re.compile("tota|count|resp|sum|av|me[ad]|capa|seat|place|spot|slot|quota|max", re.IGNORECASE)
    outer = [cells for _, cells in (*body[:_MOST_FIGURES], *body[-_MOST_FIGURES:])]
    ends = [cells for cells in outer if len(cells) > 2]
    figures = {cells[0] for cells in ends if _FIGURES.fullmatch(key_of(cells[0]))}.difference(options)
    # Translating every cell would be slow, and such rows stand at either end.
    foreign = {cell for cells in outer for cell in cells}
    return figures | {
        text
        for text in foreign.union(filter(hint.search, texts))
        if len(text) <= _LONGEST_LABEL and text not in options
        if any(kind.fullmatch(english_key(text)) for kind in (TOTAL, CAPACITY, _STATISTIC))
        or (is_tally and re.fullmatch(r"[^>=;,|]+ (?:sub)?total", text, re.IGNORECASE))
    }


def _is_margin(cells: Sequence[str], labels: Collection[str]) -> bool:
    """A label with nothing but numbers beside it, and perhaps a remark after those of a total or capacity."""
    rest = [cell for cell in cells if cell and cell not in labels]
    if len({cell for cell in cells if cell in labels}) > 1:
        return False
    if not rest:
        return len(cells) > 1 or key_of(cells[0]).startswith(("total", "grand"))
    key = english_key(cells[0])
    if len(rest) > 2 and cells[0] in labels and ("total" in key or CAPACITY.fullmatch(key)):
        rest.pop()
    return all(
        NUMBER.fullmatch(cell) or is_broken(cell) or re.fullmatch(r"-|.+= ?\d+", cell) for cell in rest
    )
