"""Self-contained pages, rendered from JSON alone."""

from verifier.report.html.pages import report_to_html, results_to_html

__all__ = ["report_to_html", "results_to_html"]
