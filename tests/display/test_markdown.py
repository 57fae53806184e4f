from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from verifier import Table
from verifier.display.encoding import blocks_from_json, blocks_to_json
from verifier.display.markdown import code, to_markdown
from verifier.display.text import printable

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
PIECES = [*"\\`*_[]()<>|~&#!-+=.:1a \n\t", "&amp;", "<b>", "---", "1. ", "http://x", "    "]
texts = st.lists(st.sampled_from(PIECES), min_size=1).map("".join).filter(str.strip)


def shown(markdown):
    """The kinds of block, and each piece of inline content, that a Markdown parser finds."""
    tokens = PARSER.parse(markdown)
    return {t.tag for t in tokens}, [(c.type, c.content) for t in tokens for c in t.children or ()]


@given(texts)
def test_a_paragraph_is_only_its_text(text):
    assert shown(to_markdown([text])) == ({"p", ""}, [("text", printable(text).strip())])


@given(texts)
def test_a_cell_is_only_its_text(text):
    _, inline = shown(to_markdown([Table(["h", "k"], [[text, "z"]])]))
    assert inline == [("text", "h"), ("text", "k"), ("text", printable(text).strip()), ("text", "z")]


def test_code_keeps_its_backticks():
    assert shown(code("run `a` ``b"))[1] == [("code_inline", "run `a` ``b")]


def test_blocks_look_the_same_after_json():
    blocks = ["text", Table(["p"], [[Fraction(1, 3)]], "Lottery")]
    assert to_markdown(blocks_from_json(blocks_to_json(blocks))) == to_markdown(blocks)
    assert to_markdown(blocks) == "text\n\nLottery:\n\n| p |\n| --- |\n| 1/3 |"
