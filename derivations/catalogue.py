"""Finds derivations and relations by name. Each is derived on first use."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache

from ..units.errors import InputError, suggestion
from ..units.function import Function
from .relation import Relation
from .steps import Derivation

Script = Callable[[Derivation], None]

_SCRIPTS: dict[str, tuple[str, Script]] = {}
# A derivation may recall results of its own topic, and must not be started again by that search.
_UNDER_WAY: set[str] = set()


def derivation(name: str, title: str) -> Callable[[Script], Script]:
    """Register a derivation. Its results are named `topic.quantity`, where the topic is the name up to a hyphen."""

    def register(script: Script) -> Script:
        _SCRIPTS[name] = (title, script)
        return script

    return register


@cache
def titles() -> dict[str, str]:
    """The title of every derivation, by name."""
    topics = importlib.import_module(".topics", __package__)
    for module in pkgutil.iter_modules(topics.__path__):
        importlib.import_module(f".{module.name}", topics.__name__)
    return {name: title for name, (title, _) in sorted(_SCRIPTS.items())}


@cache
def derive(name: str) -> Derivation:
    if name not in titles():
        raise InputError(f"There is no derivation '{name}'.{suggestion(name, titles())}")
    title, script = _SCRIPTS[name]
    worked = Derivation(name, title, relation)
    _UNDER_WAY.add(name)
    try:
        script(worked)
    finally:
        _UNDER_WAY.remove(name)
    return worked


def _derivations_of(topic: str) -> list[str]:
    return [name for name in titles() if name.partition("-")[0] == topic and name not in _UNDER_WAY]


def is_topic(word: str) -> bool:
    return bool(_derivations_of(word))


def relations_of(topic: str) -> list[Relation]:
    return [found for name in _derivations_of(topic) for found in derive(name).results.values()]


@cache
def relation(name: str) -> Relation:
    for candidate in _derivations_of(name.partition(".")[0]):
        if found := derive(candidate).results.get(name):
            return found
    raise InputError(
        f"There is no relation '{name}'.{suggestion(name, relation_names())} `thermaudit derive` lists all."
    )


def relation_names() -> list[str]:
    """The name of every relation, such as `wilson.gamma1`."""
    return [name for source in titles() if source not in _UNDER_WAY for name in derive(source).results]


def function(name: str) -> Function:
    """The unit-checked function generated from a relation."""
    return relation(name).function
