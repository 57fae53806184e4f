import signal
import subprocess
import sys
import time

import pytest

# Thirteen pigeons and twelve holes keep either solver busy for far longer than the test waits.
SCRIPT = """
import itertools, sys, time
from verifier.cli import commands, main
from verifier.solvers.sat.maxsat import LargestSet
from verifier.solvers.sat.solver import Sat

pigeons = [range(1 + 12 * row, 13 + 12 * row) for row in range(13)]
pairs = [pair for hole in zip(*pigeons) for pair in itertools.combinations(hole, 2)]

def sat(proof):
    with Sat([*map(list, pigeons), *([-a, -b] for a, b in pairs)], proof) as solver:
        print("solving", flush=True)
        solver.solve()

def maxsat():
    with LargestSet(range(1, 157)) as solver:
        for pigeon in pigeons:
            solver._solver.add_clause(list(pigeon))
        for pair in pairs:
            solver.at_most(1, pair)
        print("solving", flush=True)
        solver.solve()

def sleep():
    print("solving", flush=True)
    time.sleep(60)

for work in (lambda: {call}, sleep):
    commands.list = lambda _: work()
    print(main.main(["list"]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize("call", ["sat(False)", "sat(True)", "maxsat()"])
def test_ctrl_c_in_a_solver_gets_one_line_and_the_next_still_works(call):
    with subprocess.Popen(
        [sys.executable, "-c", SCRIPT.format(call=call)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            for _ in range(2):
                assert process.stderr.readline() == "solving\n"
                time.sleep(0.3)
                process.send_signal(signal.SIGINT)
                assert process.stderr.readline() == "qverify: interrupted\n"
            assert process.communicate(timeout=30) == ("130\n130\n", "")
        finally:
            process.kill()
