"""Any text as LaTeX that prints it as it stands: in ASCII, but for words in other scripts."""

import re
import unicodedata

from verifier.display.text import printable

_COMMANDS = {
    "\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "|": "textbar", "<": "textless",
    ">": "textgreater", '"': "textquotedbl", "`": "textasciigrave", "…": "dots", "–": "textendash",
    "—": "textemdash", "‘": "textquoteleft", "’": "textquoteright", "“": "textquotedblleft",
    "”": "textquotedblright", "†": "dag", "§": "S", "£": "pounds", "€": "texteuro", "°": "textdegree",
    "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "ı": "i",
    "ð": "dh", "Ð": "DH", "đ": "dj", "Đ": "DJ", "þ": "th", "Þ": "TH",
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SIGNS = {
    "×": "times", "·": "cdot", "≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "±": "pm", "∈": "in",
    "∉": "notin", "∪": "cup", "∩": "cap", "⊆": "subseteq", "≻": "succ", "≺": "prec", "⪰": "succeq",
    "∼": "sim", "→": "rightarrow", "←": "leftarrow", "⇒": "Rightarrow", "∞": "infty", "∅": "emptyset",
    "⌈": "lceil", "⌉": "rceil", "⌊": "lfloor", "⌋": "rfloor", "¬": "neg", "∧": "wedge", "∨": "vee",
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)),
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        "`'^~=u.\"rHvdck",
        strict=True,
    )
)
_KNOWN = {
    **{sign: "\\" + sign for sign in "%&#$_{}"},
    # After a row's end, a bare [ or * would be read as an argument.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    **{sign: f"\\{name}{{}}" for sign, name in _COMMANDS.items()},
    **{sign: f"\\ensuremath{{\\{name}}}" for sign, name in _SIGNS.items()},
    **{sign: f"\\textsubscript{{{digit}}}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{sign: f"\\textsuperscript{{{digit}}}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "−": r"\ensuremath{-}",
}
_ASCII = {sign: latex for sign, latex in _KNOWN.items() if sign.isascii()}
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_LIGATURE = re.compile(r"([-',])(?=\1)")


def escape(value: object) -> str:
    """A word that pdflatex cannot spell is kept whole. A sign that it lacks is written like [U+2603]."""
    text = unicodedata.normalize("NFC", printable(value))
    return _LIGATURE.sub(r"\1{}", _BEYOND_ASCII.sub(_word, "".join(_ASCII.get(c, c) for c in text)))


def scripts(latex: str) -> list[str]:
    """The scripts of the words that `escape` kept, such as Cyrillic."""
    names = {unicodedata.name(c, "other").split()[0] for c in latex if not c.isascii() and c.isalpha()}
    return sorted(name if name == "CJK" else name.title() for name in names)


def _word(found: re.Match[str]) -> str:
    word = found[0]
    spelled = list(map(_spelled, word))
    if any(c.isalpha() and not latex for c, latex in zip(word, spelled, strict=True)):
        return word
    return "".join(latex or f"{{[}}U+{ord(c):04X}{{]}}" for c, latex in zip(word, spelled, strict=True))


def _spelled(character: str) -> str | None:
    if character in _KNOWN:
        return _KNOWN[character]
    latex, *accents = list(unicodedata.normalize("NFD", character))
    if latex.isascii() and latex.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{latex}}}"
    return None
