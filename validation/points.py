"""Where a number applies: the set values (T = 280 K) and names (a substance) that tables are joined by."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, order=True)
class Span:
    """A range of a set value, such as x = 0–0.5."""

    low: Fraction
    high: Fraction


@dataclass(frozen=True, order=True)
class OnGrid:
    """A value on a grid of our own. It equals no printed key, so a curve never mixes in printed cells."""

    value: Fraction


@dataclass(frozen=True, eq=False)
class Unknown:
    """A key that a method varies, about a typical value."""

    value: Fraction


class Measured(Fraction):
    """A key that was measured: it matches like a set value, and as an input it carries its rounding."""

    half_step = Fraction(0)


# A pair of names, such as a mixture, is its two names in alphabetical order with this between them.
PAIR = " + "

# Numbers are in SI. An int tells apart rows of one table that have the same keys, or none.
Coordinate = Fraction | Span | OnGrid | Unknown | str | int


def row_key(table: str) -> str:
    return f"@{table}"


def is_row_key(key: str) -> bool:
    return key.startswith("@")


class Point(Mapping[str, Coordinate]):
    def __init__(self, coordinates: Mapping[str, Coordinate] | None = None) -> None:
        self._coordinates = dict(coordinates or {})
        self._hash = hash(frozenset(self._coordinates.items()))

    def __getitem__(self, key: str) -> Coordinate:
        return self._coordinates[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._coordinates)

    def __len__(self) -> int:
        return len(self._coordinates)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Point) and self._coordinates == other._coordinates

    def __repr__(self) -> str:
        return f"Point({self._coordinates})"

    def __or__(self, other: Mapping[str, Coordinate]) -> "Point":
        return Point({**self._coordinates, **other}) if other else self

    def only(self, keys: Iterable[str]) -> "Point":
        return Point({key: self[key] for key in keys if key in self})

    @property
    def named(self) -> "Point":
        """Without the row numbers."""
        return self.only(key for key in self if not is_row_key(key))

    def agrees_with(self, other: "Point") -> bool:
        return all(other.get(key, value) == value for key, value in self.items())
