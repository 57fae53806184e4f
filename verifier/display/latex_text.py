"""Any text as ASCII that pdflatex prints as it stands."""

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
_LIGATURE = re.compile(r"([-',])(?=\1)")


def escape(value: object) -> str:
    """A character that pdflatex has no glyph for is written as its code point, like [U+4E2D]."""
    text = unicodedata.normalize("NFC", printable(value))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, text)))


def _character(character: str) -> str:
    if character in _KNOWN or character.isascii():
        return _KNOWN.get(character, character)
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"
