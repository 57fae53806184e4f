"""How large an input may be. Each limit is far above real use and is checked before the work it bounds."""

from verifier.errors import InputError

MAX_BYTES = 256 * 2**20
MAX_NESTING = 200
MAX_OPTIONS = 100_000
MAX_AGENTS = 1_000_000
# In matching, a count of a few bytes becomes that many agents.
MAX_COPIES = 100_000
MAX_PAIRS = 25_000_000
MAX_COUNT = 10**15
MAX_DENOMINATOR_DIGITS = 4000
MAX_CELLS = 5_000_000


def require_at_most(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(f"more than {limit:,} {what}, which is the limit")


def require_size(agents: int, options: int) -> None:
    """Unranked options fill a last tier, so an instance takes room for every agent and option."""
    require_at_most(agents, MAX_AGENTS, "agents")
    require_at_most(options, MAX_OPTIONS, "options")
    require_at_most(agents * options, MAX_PAIRS, "pairs of an agent and an option")
