"""Read the output of Shoal.

run = shoal.Run("dam_break")
depth = run.at(0.1).field("h")
"""

from shoal._errors import InputError
from shoal._run import Run
from shoal._snapshot import Snapshot

__all__ = ["InputError", "Run", "Snapshot"]
