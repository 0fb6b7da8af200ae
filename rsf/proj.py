"""Madagascar's name for rsfpy.proj."""

from rsfpy.proj import *  # noqa: F403
from rsfpy.proj import __all__ as __all__
