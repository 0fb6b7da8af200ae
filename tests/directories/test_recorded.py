"""Results recorded from Madagascar, where they lie beside the checkout."""

import sys


def test_recorded_cases(shared, shell):
    patterns = "'hw_*' 'hradon_*' 'vscan_*' 'pick_*' '*nmo_*' 'mutter_*'"
    assert shell(f"{sys.executable} {shared}/reference/check.py {patterns}").stdout.endswith(" 0 failed\n")


def test_published_homework(shared, shell, checkout):
    assert (
        "primaries at"
        in shell(f"{sys.executable} {shared}/reference/homework.py {checkout}/hw_hradon/hradon.py").stdout
    )
