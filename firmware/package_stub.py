"""Lies on the board as /fluegas.py and as /boards.py, so that a script can import from those.

The firmware never loads it: once the firmware file is mounted, that comes first in `sys.path`.
"""

import sys

import fluegas_firmware  # noqa: F401 - importing it mounts the packages

# `import` goes on with this module, so it must become the package that it stands for.
_stub = sys.modules.pop(__name__)
globals().update(__import__(__name__).__dict__)
sys.modules[__name__] = _stub
