"""One measurement beside its peer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    ours: float
    peer_name: str
    peer: float
    unit: str
    # The highest ratio that is wanted, if there is one.
    target: float | None = None

    def __str__(self) -> str:
        ratio = float(self.ours / self.peer)
        target = "" if self.target is None else f"{self.target:g}{', missed' * (ratio > self.target)}"
        peer = f"{self.peer_name}, {self.peer:.3g} {self.unit}"
        return f"| {self.work} | {self.ours:.3g} {self.unit} | {peer} | {ratio:.2f} | {target} |"
