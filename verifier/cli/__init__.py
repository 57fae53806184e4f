"""The `qverify` command: arguments in, text out."""
