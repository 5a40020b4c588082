"""Describes the public interface as data. At a release: `python -m tests.released.interface > interface.json`."""

import dataclasses
import enum
import inspect
import json
from importlib import import_module

import typer

from crosscheck.cli.app import app

_PROTOCOLS = {"__call__", "__getitem__", "__iter__", "__len__", "__bool__"}


def interface():
    """For each dotted name, its parameters in order; an attribute or a flag has none."""
    return dict(sorted([*_names(), *_flags()]))


def _names():
    for package in map(import_module, ("theory", "numerics", "crosscheck")):
        for name in package.__all__:
            value = getattr(package, name)
            is_enum = isinstance(value, enum.EnumType)
            yield f"{package.__name__}.{name}", [] if is_enum else _parameters(value)
            if inspect.isclass(value):
                yield from ((f"{package.__name__}.{name}.{member}", shape) for member, shape in _members(value))


def _members(owner):
    if isinstance(owner, enum.EnumType):
        yield from ((f"{member.name}={member.value}", []) for member in owner)
    fields = [field.name for field in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    ours = [base for base in owner.__mro__ if base.__module__.startswith(("theory", "numerics", "crosscheck"))]
    for name in {*fields, *(name for base in ours for name in vars(base))}:
        if not name.startswith("_") or name in _PROTOCOLS:
            yield name, _parameters(getattr(owner, name, None))


def _parameters(value):
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, _default(p.default)] for p in parameters if not p.name.startswith("_")]


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    return "some object" if " at 0x" in repr(value) else repr(value)


def _flags():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for parameter in command.params:
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"$ crosscheck {name} {flag}", [["value", "FLAG", _default(parameter.default)]]


if __name__ == "__main__":
    print("{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(shape)}" for name, shape in interface().items()) + "\n}")
