"""The claims that `qverify run` checks, one file each."""
