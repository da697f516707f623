"""The result of one trial, and a table of many."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Score:
    kind: str
    # Whether it moves a value beyond its rounding bound, or makes an equation false.
    matters: bool
    found: bool
    expected: str | None
    named: str | None
    found_by_baseline: bool
    place: str


def _share(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f} %" if whole else "–"


def _row(name: str, scores: Sequence[Score], with_baseline: bool) -> list[str]:
    real = [score for score in scores if score.matters]
    found = [score for score in real if score.found]
    right = sum(score.named == score.expected for score in found)
    wrong = sum(score.named not in (None, score.expected) for score in found)
    row = [name, str(len(scores))]
    row += [_share(len(real), len(scores))] * with_baseline + [_share(len(found), len(real))]
    row += [_share(sum(score.found_by_baseline for score in real), len(real))] * with_baseline
    return [*row, _share(right, len(found)), _share(wrong, len(found))]


def markdown(scores: Sequence[Score], with_baseline: bool, controls: Sequence[Score] = ()) -> str:
    headings = ["Kind", "Planted", *["Beyond rounding"] * with_baseline, "Found", *["Found at 1 %"] * with_baseline]
    headings += ["Right cause", "Wrong cause"]
    groups = {kind: [score for score in scores if score.kind == kind] for kind in dict.fromkeys(s.kind for s in scores)}
    groups |= {"**All**": list(scores)} | ({controls[0].kind: list(controls)} if controls else {})
    rows = [headings, ["---"] * len(headings), *(_row(name, group, with_baseline) for name, group in groups.items())]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
