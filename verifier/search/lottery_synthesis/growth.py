"""Growing sets of rankings, each close together, since a proof links profiles by small lies."""

from verifier.model.renamings import Order, Shape, Symmetry
from verifier.search.lottery_synthesis.supports import pair_signs

MAX_MULTISETS = 20_000
FEW_RANKINGS = 6


def growing_sets(shape: Shape) -> list[list[Order]]:
    """The last is the whole domain, or else the largest whose profiles can be gone through."""
    count, total = Symmetry(shape, anonymous=True).count, len(shape.orders)
    most = max(k for k in range(1, total + 1) if count(k) <= MAX_MULTISETS)
    sizes, size = [], 2
    # A large set near the last would cost as much as that one.
    while size < most and (size <= FEW_RANKINGS or 2 * size <= most):
        sizes.append(size)
        size += 1 if size < FEW_RANKINGS else size // 2
    nearest = _nearest_first(shape, most)
    return [sorted(nearest[:size]) for size in (*sizes, most)]


def _nearest_first(shape: Shape, wanted: int) -> list[Order]:
    """Each next ranking disagrees least, pair by pair, with those before it."""
    signs = {order: pair_signs(shape, order) for order in shape.orders}
    distance, chosen = dict.fromkeys(shape.orders, 0), list[Order]()
    while len(chosen) < wanted:
        chosen.append(min(distance, key=distance.__getitem__))
        del distance[chosen[-1]]
        for order in distance:
            distance[order] += sum(abs(a - b) for a, b in zip(signs[order], signs[chosen[-1]], strict=True))
    return chosen
