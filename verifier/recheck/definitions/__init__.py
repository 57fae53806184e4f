"""All that the kinds of certificate share. To trust one kind, read this folder and that kind's file."""

from .lotteries import *  # noqa: F403
from .reading import *  # noqa: F403
