"""The claims that `qverify run` checks: a folder for each part of the report, read in the order of its names.

Files starting with _ are helpers. All import each other relatively, so that a user's folder named `theorems`
cannot stand in for them.
"""
