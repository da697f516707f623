"""Keeps a long formula within the page, by naming the sums that it repeats and the brackets that cannot wrap."""

from collections import Counter
from collections.abc import Iterable

import sympy as sp

from ...units.variable import Variable

# In operations: a formula that needs no shortening, and a term that fits on a line.
_LONGEST = 30
_WIDEST_TERM = 21


class Abbreviations:
    """One name means one thing throughout a lesson."""

    def __init__(self, taken: Iterable[Variable]) -> None:
        initials = {symbol.name[0] for symbol in taken}
        self._letter = next((letter for letter in "uwszhmc" if letter not in initials), "aux")
        self._names: dict[sp.Expr, Variable] = {}
        self._meanings: dict[Variable, sp.Expr] = {}

    def shortened(self, expression: sp.Expr) -> tuple[sp.Expr, list[tuple[Variable, sp.Expr]]]:
        """The shorter form, and the names in it that are new."""
        known = len(self._meanings)
        while sp.count_ops(expression) > _LONGEST:
            sums = Counter(part for part in sp.preorder_traversal(expression) if part.is_Add and sp.count_ops(part) > 1)
            repeated = [part for part, count in sums.items() if count > 1 or part in self._names]
            if not repeated or expression in repeated:
                break
            meaning = min(repeated, key=sp.count_ops)
            expression = expression.xreplace({meaning: self._name(meaning)})
        short = self._narrow(expression)
        return short, list(self._meanings.items())[known:]

    def _name(self, meaning: sp.Expr) -> Variable:
        if meaning not in self._names:
            shown, index = self._narrow(meaning), len(self._names) + 1
            name = Variable(f"{self._letter}{index}", f"{self._letter}_{{{index}}}", "", "an abbreviation")
            self._names[meaning], self._meanings[name] = name, shown
        return self._names[meaning]

    def _narrow(self, expression: sp.Expr) -> sp.Expr:
        """A line breaks between terms only, so a wide term gives up its largest brackets."""
        changes = {}
        for term in sp.Add.make_args(expression):
            narrow = term
            while sp.count_ops(narrow) > _WIDEST_TERM and (brackets := list(sp.ordered(narrow.atoms(sp.Add)))):
                largest = max(brackets, key=sp.count_ops)
                changes[term] = narrow = narrow.xreplace({largest: self._name(largest)})
        return expression.xreplace(changes)
