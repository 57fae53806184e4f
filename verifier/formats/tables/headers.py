"""Which rows may be a table's header, and joining a header that runs over several rows."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from verifier.formats.ballots import is_marker
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.table import NUMBER, SAMPLE, Record, cell_at
from verifier.formats.tables.titles import RANKINGS, is_known, is_plain
from verifier.formats.tables.words import key_of

MAX_TITLE_ROWS = 50


def header_candidates(records: Sequence[Record]) -> list[int]:
    """The rows to try as the header, likeliest first. The layouts decide."""
    top = records[:MAX_TITLE_ROWS]
    titled, full = titled_row(records), _full_row(records)
    # A title such as "Ranking" may stand above the header, so the last of these counts.
    lone = [index for index, (_, cells) in enumerate(top) if any(map(_starts_ranking, cells))]
    lone = [index for index in lone if not _recurs(records, index)]
    # Below a full row, it is a header only if no later row names places, as those of a grid do.
    late = [index for index in lone[-1:] if full is not None and full < index < len(records) - 1]
    late = [i for i in late if not any(any(map(is_place, cells)) for _, cells in records[i + 1 : SAMPLE])]
    early = [index for index in lone if full is None or index <= full]
    late = [
        i for i in late if not any(map(is_known, records[full or 0][1])) and not _has_ranks(records[i][1])
    ]
    found = [titled, *late, full, *early[-1:], 0 if full is None else None]
    return [index for index in dict.fromkeys(found) if index is not None and index < len(records)]


def titled_row(records: Sequence[Record]) -> int | None:
    """The first row that names the rankings and one more column."""
    for index, (_, cells) in enumerate(records[:MAX_TITLE_ROWS]):
        ranking = [cell for cell in cells if key_of(cell) in RANKINGS or position(cell)]
        if all(cell.isdigit() for cell in ranking) and "1" not in ranking:
            continue
        known = ranking + [cell for cell in cells if is_plain(cell) and key_of(cell) not in RANKINGS]
        if ranking and len(known) > 1 and not all(key_of(cell).isdigit() for cell in known):
            has_roles = any(map(is_plain, cells)) and not _continues_a_grid(records, index)
            if not (_recurs(records, index) or (not has_roles and _among_ballots(records, index))):
                return index
    return None


def with_one_header(records: Sequence[Record]) -> list[Record]:
    """The records with the rows of a header joined into one."""
    joined = [record for record in records[:SAMPLE] if not _is_import_row(record[1])]
    index = 0
    while index + 1 < len(joined) and index <= min(_last_candidate(joined), MAX_TITLE_ROWS):
        (place, upper), (_, lower), *below = joined[index:]
        if titles := _joined(upper, lower, [cells for _, cells in below]):
            joined[index : index + 2] = [(place, titles)]
        else:
            index += 1
    return [*joined, *records[SAMPLE:]]


def _last_candidate(records: Sequence[Record]) -> int:
    return max(titled_row(records) or 0, _full_row(records) or 0)


def _full_row(records: Sequence[Record]) -> int | None:
    """The first row of several cells that is as wide as most of those below it."""
    widths = [len(cells) for _, cells in records[:SAMPLE]]
    for index, (_, cells) in enumerate(records[:MAX_TITLE_ROWS]):
        below = widths[index + 1 :]
        wider = sum(width > len(cells) for width in below)
        if sum(map(bool, cells)) > 1 and 2 * wider < max(len(below), 1):
            return index
    return None


def _starts_ranking(cell: str) -> bool:
    found = position(cell)
    is_first = found is not None and found[0] == 1 and not key_of(cell).isdigit()
    return key_of(cell) in RANKINGS or (is_first and ">" not in cell)


def _recurs(records: Sequence[Record], index: int) -> bool:
    """Below a full row, places that other rows have too are cells, as in a grid of `1st` and `2nd`."""
    full, cells = _full_row(records), records[index][1]
    if full is None or index <= full:
        return False
    places = {at: cell for at, cell in enumerate(cells) if position(cell) and not cell.isdigit()}
    texts = set(places.values())
    others = [other for _, other in records[full + 1 : SAMPLE] if other != cells]
    return any(cell_at(other, at) in texts for other in others for at in places)


def _among_ballots(records: Sequence[Record], index: int) -> bool:
    """Whether a row that names places is the last of the table, or has numbers as its neighbours do."""
    full = _full_row(records)
    numbers = any(map(NUMBER.fullmatch, records[index][1]))
    return full is not None and full < index and (numbers or index == len(records) - 1)


def _continues_a_grid(records: Sequence[Record], index: int) -> bool:
    """Whether `Student,1,3,2` has the ranks of the row above, as an agent of that name would."""
    label, *cells = records[index][1]
    above = records[index - 1][1] if index else [""]
    if not above[0] or any(map(str.isdecimal, (label, above[0]))) or len(above) != len(cells) + 1:
        return False
    return all(map(str.isdecimal, [*cells, *above[1:]])) and sorted(cells) == sorted(above[1:])


def _is_import_row(cells: Sequence[str]) -> bool:
    """Qualtrics' third header row."""
    return any(cell.startswith(('{"ImportId"', "{'ImportId'")) for cell in cells)


def _joined(upper: Sequence[str], lower: Sequence[str], below: Sequence[Sequence[str]]) -> list[str] | None:
    if upper == lower or not below or (upper[0].startswith("#") and len(upper) == 1):
        return None
    seen = {cell for cells in below if cells not in (upper, lower) for cell in cells}
    words = [cell for cell in lower if cell and not NUMBER.fullmatch(cell)]
    if words and 3 * sum(cell in seen for cell in words) >= len(words):
        return None
    under_places = [own for above, own in zip(upper, lower, strict=False) if position(above)]
    if len(under_places) > 1 and all(
        re.fullmatch(r"\(.+\)|(?i:choice|preference)", own) for own in under_places
    ):
        return list(upper)
    if _spans(upper, lower):
        return _under_spans(upper, lower)
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    numeric = [_holds_numbers(below, at) for at in range(len(pairs))]
    if _restates(pairs) or _labels_numbers(pairs, numeric):
        return [_better_title(*pair, numbers) for pair, numbers in zip(pairs, numeric, strict=True)]
    return None


def _spans(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether an upper title stands over several lower ones, as a merged cell does."""
    if upper[0] and lower[0]:
        return False
    if not upper[0] and lower[0]:
        return is_known(lower[0]) and not any(is_place(cell) for cell in upper) and not _has_ranks(lower)
    return any(
        title and not position(title) and cell_at(upper, at + 1) in ("", title) and all(lower[at : at + 2])
        for at, title in enumerate(upper[: len(lower) - 1])
    )


def _has_ranks(cells: Sequence[str]) -> bool:
    return any(map(NUMBER.fullmatch, cells))


def _under_spans(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    titles, span = [], ""
    for above, own in zip_longest(upper, lower, fillvalue=""):
        span = above or (span if own else "")
        if not own or above.endswith("]") or key_of(own) in ("response", "openendedresponse"):
            titles.append(above)
        else:
            titles.append(
                own if not span or is_plain(own) or (is_known(own) and not above) else f"{span} [{own}]"
            )
    return titles


def _restates(pairs: Sequence[tuple[str, str]]) -> bool:
    """Whether the lower row says in other words what the upper says, as in `StartDate` over `Start Date`."""
    if any(is_known(above) and key_of(above) == key_of(own) != "" for above, own in pairs) and len(pairs) > 2:
        return True
    places = [(found[0], position(own)) for above, own in pairs if (found := position(above))]
    wordy = not any(NUMBER.fullmatch(own) for _, own in pairs)
    return wordy and len(places) > 1 and all(own and own[0] == number for number, own in places)


def _labels_numbers(pairs: Sequence[tuple[str, str]], numeric: Sequence[bool]) -> bool:
    """Whether the lower row has names where all later rows have numbers, under codes such as `Q1_2`."""
    over = [pair for pair, numbers in zip(pairs, numeric, strict=True) if numbers and not is_known(pair[0])]
    labels = {
        own for _, own in over if own and not (NUMBER.fullmatch(own) or is_marker(own) or is_place(own))
    }
    coded = all(above[-1:].isdigit() and not above.isdigit() for above, _ in over)
    return coded and len(labels) == len(over) > 1 and any("_" in above for above, _ in over)


def _holds_numbers(rows: Sequence[Sequence[str]], index: int) -> bool:
    filled = [cell for cells in rows if (cell := cell_at(cells, index)) and not is_marker(cell)]
    return bool(filled) and all(map(NUMBER.fullmatch, filled))


def _better_title(code: str, wording: str, holds_numbers: bool) -> str:
    says_more = is_plain(code) or (position(code) and not position(wording) and not holds_numbers)
    return code if says_more or not wording else wording
