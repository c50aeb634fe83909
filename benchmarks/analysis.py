"""How often the analysis is right, in simulated experiments: `make bench-analysis`."""

import argparse
import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import rival_table
import search_table
import verdict_table

TABLES = {"rivals": rival_table.rows, "verdicts": verdict_table.rows, "search": search_table.rows}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--runs", type=int, nargs="+", default=range(129), help="only these sizes")
    parser.add_argument("--times", type=float, default=1, help="multiplies the trials")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for name in options.tables:
            for number, row in enumerate(TABLES[name](pool, options.runs, options.times)):
                rule = "" if number else "\n" + "|---" * len(row) + "|"
                print(f"| {' | '.join(row)} |{rule}", flush=True)
            print()


if __name__ == "__main__":
    main()
