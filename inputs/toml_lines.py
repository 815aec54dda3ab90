"""The line on which each key of a TOML document is written, which tomllib does not keep."""

import re
import tomllib

KeyPath = tuple[str | int, ...]

_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')(?:\s*\.\s*(?:[\w-]+|"[^"]*"|'[^']*'))*"""
_SECTION = re.compile(rf"\s*(\[\[?)\s*({_KEY})\s*\]\]?\s*(?:#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_KEY})\s*=")
_LONG_STRING = re.compile(r'""".*?"""' + r"|'''.*?'''", re.DOTALL)


def key_lines(text: str) -> dict[KeyPath, int]:
    lines: dict[KeyPath, int] = {}
    entries: dict[KeyPath, int] = {}
    section: KeyPath = ()
    without_long_strings = _LONG_STRING.sub(lambda found: "\n" * found[0].count("\n"), text)
    for number, line in enumerate(without_long_strings.split("\n"), 1):
        if header := _SECTION.fullmatch(line):
            section, names = (), _names(header[2])
            for depth, name in enumerate(names, 1):
                section += (name,)
                if header[1] == "[[" and depth == len(names):
                    entries[section] = entries.get(section, -1) + 1
                section += (entries[section],) if section in entries else ()
            path = section
        elif assignment := _ASSIGNMENT.match(line):
            path = section + _names(assignment[1])
        else:
            continue
        for end in range(1, len(path) + 1):
            lines.setdefault(path[:end], number)
    return lines


def line_of(path: KeyPath, lines: dict[KeyPath, int]) -> int | None:
    """The key's line, or else that of the nearest thing that holds it."""
    return next((lines[path[:end]] for end in range(len(path), 0, -1) if path[:end] in lines), None)


def dotted(path: KeyPath) -> str:
    """As messages name a key; entries of a list count from 1."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def _names(key: str) -> tuple[str, ...]:
    try:
        nested = tomllib.loads(f"{key} = 0")
    except tomllib.TOMLDecodeError:
        return (key,)
    names = []
    while isinstance(nested, dict):
        name, nested = nested.popitem()
        names.append(name)
    return tuple(names)
