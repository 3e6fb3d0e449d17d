"""Dictionaries: their Maple source, which `build` reads, and their built tables, which `solve` reads."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import sympy

from odebridge.core.errors import TableError
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import with_bound_names
from odebridge.core.symbolic.trees import subexpressions
from odebridge.core.table import storage
from odebridge.core.table.entry import Entry
from odebridge.core.table.handbook import Handbook, Reading, Table
from odebridge.core.table.library import AbelClass, Basis, Library, Standard
from odebridge.core.table.target import Target
from odebridge.dictionary.sections import Sections, shipped
from odebridge.files import read_bytes
from odebridge.grammar import read_definitions, read_values


def read_targets(text: str) -> tuple[Target, ...]:
    """A target for each assignment of an equation, with the assigned name as its id."""
    return tuple(_target(name, equation.residual) for name, equation in read_definitions(text))


def kamke_targets() -> tuple[Target, ...]:
    """Chapter 6 in the book's order, then the linear equations. A family's named instances follow it."""
    labels, targets = _values("kamke_names.mpl"), []
    for target in read_targets(shipped("kamke.mpl").decode()):
        targets.append(replace(target, name=labels["Names"].get(target.id, "")))
        for name, functions in labels["Instances"].get(target.id, {}).items():
            targets.append(replace(target, name=name, instance=tuple(functions.items())))
    return tuple(targets)


def named_targets() -> tuple[Target, ...]:
    """The second dictionary: nonlinear equations that are known by a name."""
    names = _named()
    return tuple(replace(target, name=names[target.id][0]) for target in read_targets(shipped("named.mpl").decode()))


def source_of(entry: Entry) -> str:
    """The work in which an equation of the second dictionary arose; nothing for any other."""
    return "" if entry.is_own or entry.id not in _named() else _named()[entry.id][1]


@cache
def _named() -> dict[str, list[str]]:
    return dict(_values("named_names.mpl")["Names"])


def everyday_targets() -> tuple[Target, ...]:
    return read_targets(shipped("everyday.mpl").decode())


def shipped_entries() -> tuple[Entry, ...]:
    """A new copy of the table that ships: Kamke's entries, then the named ones."""
    tables = (storage.loads(shipped(name).decode(), is_trusted=True) for name in ("kamke.json", "named.json"))
    return tuple(entry for table in tables for entry in table)


def paper_table() -> dict[str, list[int]]:
    """The adapted groupoids that the paper gives, by id."""
    table: dict[str, list[int]] = {}
    for groupoid, numbers in _values("kamke_names.mpl")["Paper"]:
        for number in numbers:
            table.setdefault(f"6.{number}", []).append(int(groupoid))
    return table


def load_table(paths: Sequence[Path] = ()) -> Table:
    """The entries of users' built tables, then those that ship. A file is decoded again only if it has changed."""
    own: list[Entry] = []
    for path in paths:
        modified = path.stat().st_mtime_ns if path.exists() else 0
        own += _load_table(path.absolute(), modified)
    return Table((*own, *_shipped_table()), _handbook())


def chapter_two() -> list[Entry]:
    """In the book's order. To read them all takes seconds."""
    table = load_table()
    names = (name for name in (*(entry.id for entry in table), *table.handbook.entries) if name.startswith("2."))
    return [table.entry(name) for name in sorted(names, key=lambda name: int(name[2:]))]


def load_library(paths: Sequence[Path] = ()) -> Library:
    return Library(load_table(paths), _bases, _transcendents, _abel)


@cache
def _handbook() -> Handbook:
    return Handbook(
        Sections(("kamke_linear.mpl", "standard.mpl"), _linear_entry),
        Sections(("readings.mpl",), _readings),
        cache(lambda: json.loads(shipped("kamke_linear.json"))),
    )


def _linear_entry(name: str, text: str) -> Entry:
    from odebridge.core.special.catalogue import OWN

    (target,) = read_targets(text)
    functions = tuple(function for function in target.functions if function not in OWN)
    return Entry.of(replace(target, name=linear_names().get(name, ""), functions=functions), None, ())


@cache
def linear_names() -> dict[str, str]:
    """Those of the handbook's entries, by id."""
    return dict(_values("linear_names.mpl")["Names"])


def _readings(name: str, text: str) -> list[Reading]:
    listed: Any = read_values(text)[name]
    return [
        Reading(
            identifier,
            X,
            {value.lhs.name: value.rhs for value in values},
            tuple(demand for demand in demands if not isinstance(demand, str)),
            "plain" in demands,
            "degree" in demands,
        )
        for identifier, X, values, demands in listed
    ]


@cache
def _bases() -> Mapping[str, list[Basis]]:
    return Sections(("bases.mpl",), _listed_bases)


def _listed_bases(name: str, text: str) -> list[Basis]:
    from odebridge.core.special.catalogue import with_special_functions

    x = {sympy.Symbol("x"): jet.x}
    listed: Any = read_values(text)[name]
    return [Basis(*(with_special_functions(u.xreplace(x)) for u in basis)) for basis in listed]


@cache
def _abel() -> Mapping[str, AbelClass]:
    return Sections(("abel.mpl",), _abel_class)


def _abel_class(name: str, text: str) -> AbelClass:
    from odebridge.core.special.catalogue import with_special_functions

    names = {sympy.Symbol("x"): jet.x, sympy.Symbol("u"): jet.y}
    listed: Any = read_values(text)[name]
    slope, *integrals = (with_bound_names(with_special_functions(u.xreplace(names))) for u in listed)
    return AbelClass(slope, tuple(integrals))


@cache
def _transcendents() -> dict[str, Standard]:
    standards = _values("transcendents.mpl")["Transcendents"].items()
    return {name: Standard(f"https://dlmf.nist.gov/{place}", values) for name, (place, values) in standards}


def _values(name: str) -> dict[str, Any]:
    return dict(read_values(shipped(name).decode()))


_shipped_table = cache(shipped_entries)


@lru_cache(maxsize=32)
def _load_table(path: Path, modified: int) -> tuple[Entry, ...]:
    try:
        return tuple(replace(entry, is_own=True) for entry in storage.loads(read_bytes(path).decode(errors="replace")))
    except TableError as error:
        raise TableError(f"{path}: {error}") from error


def _target(name: str, residual: sympy.Expr) -> Target:
    parameters = {symbol.name for symbol in residual.free_symbols if not isinstance(symbol, jet.JetSymbol)}
    functions = {node.function_name for node in subexpressions(residual) if isinstance(node, jet.Arbitrary)}
    return Target(name, "", residual, tuple(sorted(parameters)), tuple(sorted(functions)))
