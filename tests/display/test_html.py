from tests.report.html.pages import AWKWARD, awkward_results, parsed
from verifier.display import Table
from verifier.display.html import to_html
from verifier.display.text import printable


def test_names_stay_text_in_every_place():
    for name in AWKWARD:
        page = parsed(to_html([name, Table([name], [[name]], name)]))
        assert [page.all(tag)[0].text for tag in ("p", "caption", "th", "td")] == [printable(name)] * 4


def test_a_notebook_gets_tables_that_mathjax_leaves_alone():
    (root,) = parsed(awkward_results()._repr_html_()).children
    assert root.attributes["class"] == "tex2jax_ignore mathjax_ignore"
    assert len(root.all("table")) >= 3 and "$x$" in root.text
    texts = [child for node in root.all() for child in node.children if isinstance(child, str)]
    assert {text for text in texts if "$" in text} == {"$"}
