def top_two(instance):
    """A coin toss between the two options with most first places."""
    votes = instance.first_places
    return sorted(instance.options, key=lambda option: -votes[option])[:2]


def hurdle(instance):
    """The same, but a runner-up with under 5% of the first places is dropped."""
    first, second = top_two(instance)
    return [first] if 0 < 20 * instance.first_places[second] < instance.voters else [first, second]
