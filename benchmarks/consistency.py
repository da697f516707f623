"""How the consistency tests fare on made-up sets. docs/benchmarks.md has the method and the figures."""

import argparse
import tempfile
from collections import Counter
from multiprocessing import Pool
from pathlib import Path

from synthetic.trials import KINDS, score

COLUMNS = ("sets", "fail", "fail beyond scatter", "innocent point named", "slip found", "right slip", "wrong slip")


def counts(seeds: range, kind: str, isobaric: bool, model: str) -> Counter[str]:
    with tempfile.TemporaryDirectory() as folder:
        return score(seeds, kind, isobaric, Path(folder, "data.csv"), model)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=50, help="of each model, as isotherms and again as isobars")
    parser.add_argument("--first-seed", type=int, default=5000, help="the tests, and tuning, use seeds below 5000")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.sets)
    print(f"| Data | {' | '.join(map(str.capitalize, COLUMNS))} |\n{'|---' * (len(COLUMNS) + 1)}|")
    with Pool() as pool:
        for kind in KINDS:
            jobs = [(seeds, kind, isobaric, model) for isobaric in (False, True) for model in ("wilson", "nrtl")]
            total = sum(pool.starmap(counts, jobs), Counter())
            print(f"| {kind} | {' | '.join(str(total[column]) for column in COLUMNS)} |", flush=True)


if __name__ == "__main__":
    main()
