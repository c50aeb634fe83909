"""These settings keep a process from spending its time on managing memory."""

import gc

KEPT_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(30 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}
"""Without these variables glibc hands each large array back to the system, and the next one pays
for it again. They must be set before the process starts."""


def collect_seldom() -> None:
    """Collect garbage less often, since a command makes many small objects and few cycles.

    A build's workers must not do this: their designs refer to each other, and hold large matrices.
    """
    gc.freeze()
    gc.set_threshold(20_000)
