"""Which rank requirements some lottery can meet: the question under efficiency and serial dictatorship.

`program` answers it with the paper's linear program and the general simplex. `voting` and `matching` are the
fast paths, and are tested against it.
"""

from typing import Literal

Engine = Literal["fast", "simplex"]
ENGINES = ("fast", "simplex")
