"""How often planted errors are found and rightly explained. docs/benchmarks.md has the method and the figures."""

import argparse
from collections import Counter
from multiprocessing import Pool

from planted import equations, tables
from planted.scores import markdown
from planted.table_errors import PLANTERS
from thermaudit.validation import bundled_papers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=120, help="errors of each kind in tables")
    parser.add_argument("--equations", type=int, default=70, help="errors of each kind in equations")
    parser.add_argument("--first-seed", type=int, default=2000, help="the tests, and tuning, use seeds below 2000")
    parser.add_argument("--misses", action="store_true", help="list each miss and each cause that is not right")
    options = parser.parse_args()

    def jobs(kinds: list[str], count: int) -> list[tuple[str, int]]:
        return [(kind, options.first_seed + index) for kind in kinds for index in range(count)]

    scores = []
    with Pool() as pool:
        if options.tables:
            clean = pool.starmap(tables.false_alarms, jobs(bundled_papers(), max(1, options.tables // 6)))
            cells, accused, by_baseline = map(sum, zip(*clean, strict=True))
            print(f"{len(clean)} clean copies, {cells} computed cells: {accused} accused; at 1 %, {by_baseline}.\n")
            planted = pool.starmap(tables.trial, jobs(list(PLANTERS), options.tables), chunksize=4)
            controls = pool.starmap(tables.trial, jobs([tables.CONTROL], options.tables), chunksize=4)
            print(markdown(planted, True, controls), end="\n\n", flush=True)
            scores += planted + controls
        if options.equations:
            forms = [
                f for found in pool.map(equations.equivalents, range(len(equations.correct_equations()))) for f in found
            ]
            print(f"{len(forms)} equivalent equations: {dict(Counter(verdict for _, verdict in forms))}\n")
            planted = pool.starmap(equations.trial, jobs(list(equations.PLANTERS), options.equations), chunksize=4)
            print(markdown(planted, False))
            scores += planted
            print(*(form for form in forms if options.misses and form[1] != "exact"), sep="\n")
    for score in scores if options.misses else ():
        if score.matters and not (score.found and score.named == score.expected):
            print(f"{score.kind}: {score.named if score.found else 'MISSED'}: {score.place}")


if __name__ == "__main__":
    main()
