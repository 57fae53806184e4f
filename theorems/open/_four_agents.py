"""Profiles of four agents on which no rule is anonymous, efficient and strategyproof, for h in [1/2, 2/3).

They are the `core_profiles` of `synthesize` on all profiles, at the common quantiles (3/5, 2/3).
"""

_WORDS = """
abcd abcd bcad dabc, abcd abcd bdac cdab, abcd abcd bdac dabc, abcd abcd bdac dcab, abcd abcd cbad dabc,
abcd abcd cdab dabc, abcd abcd cdab dbac, abcd acbd cbad dabc, abcd acbd cdab dbac, abcd bacd cbad dcba,
abcd bacd cdab cdab, abcd bacd cdab dcba, abcd bacd dcba dcba, abcd bcad bdac dabc, abcd bcad cdab cdab,
abcd bcad cdab dabc, abcd bcad dabc dabc, abcd bcad dabc dcab, abcd bcad dbac dcab, abcd bcad dcba dcba,
abcd bdac bdac cabd, abcd bdac bdac cbad, abcd bdac cabd dcba, abcd bdac cbad dabc, abcd cabd cadb dabc,
abcd cabd cbad dcba, abcd cabd dabc dabc, abcd cabd dabc dbac, abcd cabd dbac dcba, abcd cabd dcba dcba,
abcd cbad dabc dabc, abcd cbad dabc dbac, abcd cbad dbac dcba, abcd cbad dcba dcba, acbd bacd cdab cdab,
acbd bacd cdab dcba, acbd bacd dabc dabc, acbd bacd dabc dcab, acbd bacd dbac dcab, acbd bacd dcba dcba,
acbd bcad cbad dabc, acbd bcad cdab cdab, acbd bcad cdab dbac, acbd bcad dabc dabc, acbd bcad dabc dcab,
acbd bcad dabc dcba, acbd bcad dbac dcab, acbd bcad dcba dcba, acbd bdac bdac cabd, acbd bdac bdac cbad,
acbd bdac cabd cbad, acbd bdac cabd dbac, acbd bdac cbad dcba, acbd cabd dabc dbac, acbd cabd dabc dcba,
acbd cabd dbac dbac, acbd cabd dcba dcba, acbd cbad dabc dabc, acbd cbad dabc dbac, acbd cbad dbac dcba,
acbd cbad dcba dcba, adbc adbc bacd cabd, adbc adbc bacd cbad, adbc adbc bcad cabd, adbc adbc bcad cbad,
adbc bacd cabd cadb, adbc bacd cbad dcba, adbc bcad cabd dabc, adbc bcad cbad dabc, adbc cabd cadb dabc,
adbc cabd cadb dbac, bacd cabd cadb dabc, bacd cabd cbad dcba, bacd cabd dabc dabc, bacd cabd dcba dcba,
bacd cbad dabc dabc, bacd cbad dabc dcba, bacd cbad dcba dcba, bcad cabd dabc dabc, bcad cabd dabc dcba,
bcad cabd dcba dcba, bcad cbad dabc dabc, bcad cbad dabc dcba, bcad cbad dcba dcba, bdac cabd cbad dabc,
bdac cabd cbad dcba
"""
CORE = [[" > ".join(ranking) for ranking in profile.split()] for profile in _WORDS.split(",")]
