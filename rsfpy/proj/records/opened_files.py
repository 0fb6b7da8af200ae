"""Recording which files a flow's Python code reads, imports and writes."""

import contextlib
import functools
import os
import re
import sys
import tempfile
from collections.abc import Iterator

from rsfpy.proj.records.libraries import is_library, python_path
from rsfpy.proj.records.receipts import FOLDER
from rsfpy.proj.records.startup import sitecustomize as notes

_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/", "/run/", "/usr/share/", "/usr/lib/", "/System/", "/Library/")
_CACHES = ("RSF_CACHE", "NUMBA_CACHE_DIR", "MPLCONFIGDIR", "CUPY_CACHE_DIR", "XDG_CACHE_HOME")
_HIDDEN = re.compile(r"(^|/)(\.[^./]|__pycache__/|Library/)")
_install_hook = functools.cache(lambda: sys.addaudithook(notes.note))


@contextlib.contextmanager
def watching() -> Iterator[dict[str, str]]:
    """Give what the block did to each of the user's files, and unload their modules after it."""
    _install_hook()
    found: dict[str, str] = {}
    folder, path, loaded = os.getcwd(), list(sys.path), set(sys.modules)
    sys.path[:0] = [entry for entry in python_path() if entry not in path]  # an SConstruct may have set it
    notes.accesses.clear()
    try:
        yield found
    finally:
        sys.path[:] = path
        _unload(sys.modules.keys() - loaded)
        found.update({file: kind for file, kind in list(notes.accesses.items()) if _is_users(file, folder)})


@contextlib.contextmanager
def watching_children() -> Iterator[None]:
    """Extend the watch to each Python that is started inside. The environment is set anew for each flow."""
    with tempfile.NamedTemporaryFile(prefix=".rsfpy-") as log:
        folders = [os.path.dirname(notes.__file__), os.environ.get("PYTHONPATH")]
        os.environ["PYTHONPATH"], os.environ[notes.LOG] = os.pathsep.join(filter(None, folders)), log.name
        os.environ["PYTHONDONTWRITEBYTECODE"] = "1"  # that cache misses a same-size edit within one second
        yield
        entries = os.fsdecode(log.read()).split("\0")[:-1]
        for kind in (notes.READ, notes.REWROTE, notes.CREATED):  # the last prevails
            notes.accesses.update({entry[1:]: kind for entry in entries if entry[0] == kind})


def _unload(names: set[str]) -> None:
    """The next flow must import the user's modules afresh: it may have others of the same names."""
    files = {name: getattr(sys.modules[name], "__dict__", {}).get("__file__") for name in names}
    own = {name: file for name, file in files.items() if isinstance(file, str) and not is_library(file)}
    # Compiled modules cannot be loaded twice, so their packages stay.
    compiled = {name.partition(".")[0] for name, file in own.items() if not file.endswith(".py")}
    for name, file in own.items():
        notes.accesses.setdefault(os.path.abspath(file), notes.READ)
        if name.partition(".")[0] not in compiled:
            folders = [other for other in names if not files[other] and name.startswith(f"{other}.")]
            for loaded in (name, *folders):  # a package without __init__.py has no file
                module, (package, _, attribute) = sys.modules.pop(loaded, None), loaded.rpartition(".")
                if module and getattr(sys.modules.get(package), "__dict__", {}).get(attribute) is module:
                    delattr(sys.modules[package], attribute)  # `from rsf.recipes import x` would find it
    if own:
        sys.path_importer_cache.clear()  # it remembers relative folders, and what was in them


def _is_users(file: str, folder: str) -> bool:
    if file.endswith(".part") or f"/{FOLDER}/" in file or is_library(file) or not os.path.isfile(file):
        return False
    home, name = os.path.split(file)
    if home == folder:  # as nearly all are
        return not _HIDDEN.search(name)
    caches = [os.path.join(os.path.abspath(os.environ[key]), "") for key in _CACHES if os.environ.get(key)]
    foreign = tuple(place for place in (*_SYSTEM, *caches) if not f"{folder}/".startswith(place))
    return not (_HIDDEN.search(os.path.relpath(file, folder)) or file.startswith(foreign))
