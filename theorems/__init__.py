"""The claims that `qverify run` checks, one file each.

Files here import each other relatively, so that a user's folder named `theorems` cannot stand in for them.
"""

# Modules in the order of the report. Any others follow, by name; those starting with _ are helpers.
ORDER = (
    "expected_utility_table",
    "representative_table",
    "stringency",
    "universal_efficiency",
    "monotonicity",
    "q_plurality",
    "three_alternatives_a",
    "three_alternatives_b",
    "three_alternatives_b_two_agents",
    "three_alternatives_c",
    "three_alternatives_d",
    "top_welfare",
    "vertex_cover_reduction",
    "rank_lp",
    "sd",
    "sd_counterexample",
    "sdp",
    "envy_free_implies_proportional",
    "envy_efficiency_conflict",
    "sdef",
    "reverse_phase_needed",
    "sd_quantile_misreports",
    "literal_dictatorship",
    "three_alternatives_c_any_tiebreak",
    "abstract_wording",
    "theorem_9_ranges",
    "random_dictatorship",
    "probabilistic_serial",
    "random_serial_dictatorship",
    "fair_quantile_misreports",
)
