"""Students and projects with capacities."""

import random
from fractions import Fraction
from functools import partial

import verifier
from benchmarks.cases import Case
from benchmarks.measure import Work

PROJECTS = 50


def course(students: int, listed: int = PROJECTS) -> verifier.Instance:
    """As many seats as students, who roughly agree on which projects are good."""
    generator, names = random.Random(students), verifier.option_names(PROJECTS)
    agents = []
    for number in range(1, students + 1):
        order = sorted(range(PROJECTS), key=lambda project: generator.gauss(project, PROJECTS / 4))
        ranking = [names[project] for project in order[:listed]]
        agents.append(verifier.Agent(str(number), Fraction(generator.randrange(100), 100), ranking))
    unranked = "last" if listed == PROJECTS else "unacceptable"
    return verifier.Instance(agents, names, "matching", capacities=students // PROJECTS, unranked=unranked)


def allocate(students: int) -> Work:
    instance, solve = course(students), verifier.solve
    return lambda: list(solve(instance, "sd").ranks)


def allocate_seat_by_seat(students: int) -> Work:
    """The same course with each seat an item, and the seats of a project tied."""
    instance, solve = course(students), verifier.solve
    seats = {item: [f"{item}.{k}" for k in range(count)] for item, count in instance.capacities.items()}
    agents = [verifier.Agent(a.name, a.quantile, map(seats.__getitem__, a.ranking)) for a in instance.agents]
    twin = verifier.Instance(agents, setting="matching")
    return lambda: list(solve(twin, "sd").ranks)


def allocate_check_and_draw(students: int) -> Work:
    instance, solve, check, draw = course(students, listed=5), verifier.solve, verifier.check, verifier.draw

    def work() -> object:
        solved = solve(instance, "sd")
        return check(solved, "efficient").verdict, len(draw(solved, seed=0).outcome) == students

    return work


CASES = [
    Case(
        "capacities",
        "SD, 1,000 students and 50 projects",
        partial(allocate, 1000),
        "each seat an item",
        partial(allocate_seat_by_seat, 1000),
        most_seconds=2,
        tenfold=("10,000 students", partial(allocate, 10_000)),
    ),
    Case(
        "short-lists",
        "SD, its efficiency and a draw, 1,000 students who list 5 of 50 projects",
        partial(allocate_check_and_draw, 1000),
        expected=("verified", True),
        most_seconds=2,
    ),
]
