import time

import pytest

from verifier.errors import InputError
from verifier.execution import Execution


@pytest.mark.parametrize(
    "settings",
    [
        *({"jobs": jobs} for jobs in (0, -1, 1.5, True, "2", 10**6)),
        *({"time_limit": limit} for limit in (0, -1, float("nan"), float("inf"), "3", True)),
        {"scheduler": " "},
        {"checkpoint": ""},
        {"checkpoint": 3},
        {"resume": True},
        {"resume": "file", "checkpoint": "file"},
        {"progress": True},
    ],
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(InputError):
        Execution(**settings)


def test_overrides_apply_to_the_ambient_execution():
    with Execution(jobs=3).applied():
        assert Execution.current(jobs=None).jobs == 3
        assert Execution.current(jobs=2).jobs == 2
    assert Execution.current() == Execution()
    with pytest.raises(InputError, match="did you mean 'jobs'"):
        Execution.current(job=2)


def test_searches_share_one_deadline_that_overrides_only_shorten():
    with Execution(time_limit=100).applied():
        time.sleep(0.02)
        assert Execution.current().remaining() < 99.99
        assert Execution.current(time_limit=100).remaining() < 99.99
        assert Execution.current(time_limit=500).time_limit == 100
        assert Execution.current(time_limit=5).remaining() <= 5
    assert Execution.current().remaining() is None
