"""The workflow: `Flow`, `Plot`, `Result`, `Report`, `Fetch`, `Program` and `End`. See docs/workflow.md.

The names load on first use, so that a build's workers do not import SCons.
"""

import importlib
from typing import Any


def __getattr__(name: str) -> Any:
    return getattr(importlib.import_module("rsfpy.proj.namespace"), name)
