"""qverify beside its peers: `make bench`."""
