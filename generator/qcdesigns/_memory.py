"""These settings keep a process from spending its time on managing memory."""

import atexit
import gc

KEPT_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(30 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}
"""Without these variables glibc hands each large array back to the system, and the next one pays
for it again. They must be set before the process starts."""


def collect_seldom() -> None:
    """Collect garbage less often, since a command makes many small objects and few cycles.

    A process that measures many designs must not do this, or their matrices would pile up.
    """
    gc.freeze()
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)  # the last collection would only free what the system frees anyway
