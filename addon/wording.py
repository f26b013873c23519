"""Name the options in a message as its reader knows them: by label, by argument or by flag.

A message has a placeholder for each option. A capital letter starts a sentence.

| placeholder | in the panel | for a function | on the command line |
|---|---|---|---|
| `{apart}` | Keep Apart | apart | --apart |
| `{Apart:on}` | Turn on Keep Apart | Set apart to True | Add --apart |
| `{output:live}` | set Output to Live | set output to 'live' | set --output to live |
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

from ..core.internal import options_of
from .options import ObjectOptions

#: An "operator" is called by a script, but its report is also shown in the window.
Reader = Literal["panel", "operator", "function", "command"]

_LABELS = {name: each.label for name, each in options_of(ObjectOptions).items()}
_LABELS |= {"output": "Output"}
_reader: ContextVar[Reader] = ContextVar("reader", default="panel")


@contextmanager
def read_by(reader: Reader) -> Iterator[None]:
    """Within this block, messages are worded for this reader."""
    token = _reader.set(reader)
    try:
        yield
    finally:
        _reader.reset(token)


def worded(message: str, *values: object, **named: object) -> str:
    """Fill in the options' placeholders, and any others from `values` and `named`."""
    options = {key: _Placeholder(key) for name in _LABELS for key in (name, name.capitalize())}
    return message.format(*values, **options, **named)


def option_name(name: str) -> str:
    label = _LABELS[name]
    is_plain = label.lower() == name.replace("_", " ")
    return {
        "panel": label,
        "operator": label if is_plain else f"{label} ({name})",
        "function": name,
        "command": f"--{name.replace('_', '-')}",
    }[_reader.get()]


def value_name(value: str) -> str:
    return {"function": repr(value), "command": value}.get(_reader.get(), value.title())


def one_of(words: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


@dataclass(frozen=True)
class _Placeholder:
    key: str

    def __format__(self, value: str) -> str:
        name = option_name(self.key.lower())
        is_on = value == "on"
        if not value:
            return name
        text = f"set {name} to {value_name(value)}"
        if value in ("on", "off"):
            for_scripts = {
                "function": f"set {name} to {is_on}",
                "command": f"add {name if is_on else name.replace('--', '--no-')}",
            }
            text = for_scripts.get(_reader.get(), f"turn {value} {name}")
        return text if self.key.islower() else text[0].upper() + text[1:]
