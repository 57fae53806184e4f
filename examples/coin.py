from fractions import Fraction


def coin(instance):
    """Toss a coin between the first two agents' favourites."""
    lottery = dict.fromkeys(instance.options, 0)
    for agent in instance.agents[:2]:
        lottery[agent.ranking[0]] += Fraction(1, 2)
    return lottery
