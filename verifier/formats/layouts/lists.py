"""No header: each row lists one agent's choices in order, after her name if there is one."""

from verifier.formats.layouts.choice_cells import ballot_reader
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.tables.margins import without_margins
from verifier.formats.tables.table import NUMBER, SAMPLE, Table


def fit(table: Table, asked: Asked) -> Answer:
    """Never unasked: the first row may be a header after all."""
    rows = [*table.above, (table.place, table.titles), *table.body, *table.margins]
    if not asked.named:
        below = {cell for _, cells in table.body[:SAMPLE] for cell in cells}
        like_the_rest = any(cell in below and not NUMBER.fullmatch(cell) for cell in table.titles)
        return "every row as one agent's choices, with no header" if like_the_rest else None
    width = max(len(cells) for _, cells in rows)
    whole = without_margins(Table(table.place, [""] * width, rows, options=table.options))
    firsts = whole.values(0)
    later = {text for index in range(1, width) for text in whole.values(index)}
    apart = width > 1 and later.isdisjoint(firsts) and firsts.keys().isdisjoint(table.options)
    if apart and whole.is_numeric(0) and list(firsts) != [str(n + 1) for n in range(len(whole.body))]:
        whole.titles = ["first column", *whole.titles[1:]]
    elif apart and len(firsts) == len(whole.body):
        whole.titles = ["agent", *whole.titles[1:]]
    columns = range(bool(whole.titles[0]), width)
    return Fit(whole, columns, ballot_reader(whole, columns), "every row as one agent's choices")
