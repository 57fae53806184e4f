"""Whether any rule meets the dominance axioms. See docs/how-to/classical-impossibilities.md."""
