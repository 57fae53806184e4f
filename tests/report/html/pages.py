"""Reading pages, and small reports to render."""

from dataclasses import dataclass, field
from functools import cache
from html.parser import HTMLParser

import verifier
from verifier import Agent, Instance, claim, control, hunt

AWKWARD = ["<script>alert(1)</script>", '50% | [red] "$x$"', "=1+1\\\n</svg>&amp;"]
_VOID = {"meta", "link", "input"}


@dataclass
class Node:
    tag: str
    attributes: dict
    children: list = field(default_factory=list)

    @property
    def text(self):
        return "".join(child if isinstance(child, str) else child.text for child in self.children)

    def all(self, tag=None, style=""):
        found = []
        for child in self.children:
            if isinstance(child, Node):
                styles = set(child.attributes.get("class", "").split())
                found += [child] * (tag in (None, child.tag) and styles >= set(style.split()))
                found += child.all(tag, style)
        return found


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Node("", {})]

    def handle_starttag(self, tag, attributes):
        node = Node(tag, dict(attributes))
        self.open[-1].children.append(node)
        self.open += [node] * (tag not in _VOID)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parsed(page):
    """The tree of a page in which every element is closed."""
    parser = _Parser()
    parser.feed(str(page))
    (root,) = parser.open
    return root


def awkward_results():
    agents = [Agent(name, h, AWKWARD) for name, h in zip(AWKWARD, ["0", "1/2", "2/3"], strict=True)]
    return verifier.check(Instance(agents, AWKWARD, "matching"), ["proportional", "efficient"], "sd")


def top_two(quantiles, axiom="efficient", **search):
    return hunt("top-two", axiom, **{"agents": 2, "options": 3, "quantiles": quantiles, "jobs": 1} | search)


def report_of(*checks, expected="verified", **fields):
    fields = {"statement": "It holds.", "expected": expected} | fields
    return verifier.run(claim("mine", **fields)(lambda effort: iter(checks)), jobs=1).data


@cache
def varied_report():
    """Every kind of picture, and awkward text in every field."""

    @claim("awkward", reference=AWKWARD[0], part=AWKWARD[1], caveat=AWKWARD[2], expected="refuted")
    def awkward(effort):
        """<script>alert(1)</script> is a name."""
        yield awkward_results()
        yield top_two("all", map=True)
        yield control(AWKWARD[0], awkward_results()[0])

    return verifier.run(["theorem-9-ranges", "sd-counterexample", awkward], depth="quick", jobs=1).data
