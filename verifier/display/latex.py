"""Blocks as LaTeX, ready to paste into a paper."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from verifier.display.latex_text import escape, scripts
from verifier.display.table import Block, Preference, Table

_PACKAGES = r"\usepackage{booktabs,float,longtable,array}"
PREAMBLE = rf"\usepackage[T1]{{fontenc}} {_PACKAGES}"
# What fits on a page of the article class, and in one of its two columns.
_LINES_A_PAGE = 30
_CHARACTERS_A_LINE, _CHARACTERS_A_COLUMN = 70, 46
_NARROW, _WIDE = 14, 70
_SPACING = r"\renewcommand{\arraystretch}{1.25}"
_CAPTION_GAP = r"\setlength{\belowcaptionskip}{5pt}"
_SMALLER_IN_A_COLUMN = r"\ifdim\linewidth<300pt \scriptsize\setlength{\tabcolsep}{3pt}\fi"
# A longtable cannot stand in two columns, so there it gets pages of its own.
_ONE_COLUMN = r"\csname if@twocolumn\endcsname\onecolumn\let\resume\twocolumn\else\let\resume\relax\fi"


def to_latex(blocks: Iterable[Block]) -> str:
    shown = [block for block in blocks if block != ""]
    typesetter = _Typesetter(shown)
    body = "\n\n".join(typesetter.table(b) if isinstance(b, Table) else typesetter.prose(b) for b in shown)
    return f"{_needs(body)}\n{body}\n"


def _needs(body: str) -> str:
    if body.isascii():
        return f"% Needs {PREAMBLE}"
    return (
        f"% Needs \\usepackage{{fontspec}} {_PACKAGES}\n"
        "% Compile with xelatex or lualatex, not pdflatex, and choose by \\setmainfont a font that has "
        f"these scripts: {', '.join(scripts(body))}."
    )


class _Typesetter:
    """Learns the options' names from the rankings in the tables, and so knows a ranking in a sentence."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        cells = (cell for block in blocks if isinstance(block, Table) for row in block.rows for cell in row)
        self.options = {o for c in cells if isinstance(c, Preference) for tier in c.tiers for o in tier}
        plain = (option for option in self.options if not re.search(r"(^| )[>=]( |$)", option))
        name = "|".join(map(re.escape, sorted(plain, key=lambda o: (-len(o), o)))) or "(?!)"
        self.step = re.compile(rf"( [>=] )?({name})(?= [>=] |$)")
        ranking = rf"(?P<ranking>(?:{name})(?: [>=] (?:{name}))+)"
        token = r"(?P<fraction>[0-9]+/[0-9]+)|(?P<quantile>h[0-9]*)|(?<= )(?P<sign>[<>=]|<=|>=)(?= )"
        self.mathematics = re.compile(rf"(?<![\w/\\])(?:{ranking}|{token})(?![\w/])")

    def prose(self, text: str) -> str:
        parts, start = [], 0
        for found in self.mathematics.finditer(text):
            parts += [escape(text[start : found.start()]), f"${self._formula(found)}$"]
            start = found.end()
        return "".join([*parts, escape(text[start:])])

    def _formula(self, found: re.Match[str]) -> str:
        if found["ranking"]:
            signs = {"": "", " > ": r" \succ ", " = ": r" \sim "}
            return "".join(signs[sign] + _option(name) for sign, name in self.step.findall(found[0]))
        if found["quantile"]:
            return f"h_{{{found[0][1:]}}}" if found[0][1:] else "h"
        return {"<=": r"\leq", ">=": r"\geq"}.get(found[0], found[0])

    def cell(self, value: object) -> str:
        if isinstance(value, Preference):
            tiers = [r" \sim ".join(map(_option, tier)) for tier in value.tiers]
            return "$" + r" \succ ".join(tiers) + (r" \cdots$" if value.cut else "$")
        if isinstance(value, Fraction | int) and not isinstance(value, bool):
            if value.denominator == 1:
                return f"${value}$"
            return f"${'-' * (value < 0)}\\frac{{{abs(value.numerator)}}}{{{value.denominator}}}$"
        return self.prose(str(value))

    def table(self, table: Table) -> str:
        header = [f"${_option(h)}$" if h in self.options else self.prose(h) for h in table.header]
        head = ["\\toprule", " & ".join(header) + " \\\\", "\\midrule"]
        rows = [" & ".join(map(self.cell, row)) + " \\\\" for row in table.rows]
        title = table.caption or ("Preferences" if "ranking" in table.header else "")
        caption = [f"\\caption{{{self.prose(title)}}}"] if title else []
        begin = f"{{{_columns(table)}}}"
        if _height(table) > _LINES_A_PAGE:
            start = [f"{{{_ONE_COLUMN}", f"{{{_SPACING}\\small", f"\\begin{{longtable}}{begin}"]
            first = [*(f"{line} \\\\" for line in caption), *head, "\\endfirsthead"]
            # A longtable takes a number even without a caption.
            recount = [] if caption else ["\\addtocounter{table}{-1}"]
            end = ["\\bottomrule", "\\end{longtable}}\\resume}", *recount]
            return "\n".join([*start, *first, *head, "\\endhead", *rows, *end])
        start = ["\\begin{table}[H]", f"\\centering{_SPACING}{_CAPTION_GAP}", *caption]
        size = [_SMALLER_IN_A_COLUMN] if sum(_widths(table)) > _CHARACTERS_A_COLUMN else []
        end = ["\\bottomrule", "\\end{tabular}", "\\end{table}"]
        return "\n".join([*start, *size, f"\\begin{{tabular}}{begin}", *head, *rows, *end])


def _option(name: str) -> str:
    """In mathematics, one letter is a variable and anything else is text."""
    return name if len(name) == 1 and name.isascii() and name.isalpha() else f"\\mbox{{{escape(name)}}}"


def _widths(table: Table) -> list[int]:
    columns = zip(table.header, *table.rows, strict=True)
    return [min(max(len(str(cell)) for cell in column), _WIDE) + 2 for column in columns]


def _height(table: Table) -> int:
    """In lines, counting those that long rows wrap onto."""
    return sum(1 + sum(len(str(cell)) for cell in row) // _CHARACTERS_A_LINE for row in table.rows)


def _columns(table: Table) -> str:
    """Numbers are centred. If the table is wider than a line, its long columns share the room and wrap."""
    columns, widths = zip(table.header, *table.rows, strict=True), _widths(table)
    long = sum(width for width in widths if width > _NARROW + 2)
    room = max(_CHARACTERS_A_LINE - (sum(widths) - long), _CHARACTERS_A_LINE // 3)

    def kind(column: Sequence[object], width: int) -> str:
        if all(isinstance(cell, Fraction | int) for cell in column[1:]):
            return "c"
        if width <= _NARROW + 2 or long <= room:
            return "l"
        share = 0.85 * max(room * width / long, len(str(column[0])) + 2) / _CHARACTERS_A_LINE
        return f">{{\\raggedright\\arraybackslash}}p{{{share:.2f}\\linewidth}}"

    return "".join(map(kind, columns, widths))
