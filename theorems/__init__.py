"""The claims that `qverify run` checks, one file each.

Files here import each other relatively, so that a user's folder named `theorems` cannot stand in for them.
"""

# Modules in the order of the report. Any others follow, by name; those starting with _ are helpers.
ORDER: tuple[str, ...] = ()
