"""Readers for the public instances."""

import re
from typing import Any


def dzn(text: str) -> dict[str, Any]:
    """MiniZinc data: numbers, flat lists, lists of sets or ranges, and `[| … |]` tables. `array2d` stays flat."""

    def numbers(part: str) -> list[int]:
        if span := re.fullmatch(r"\s*(\d+)\s*\.\.\s*(\d+)\s*", part):
            return list(range(int(span[1]), int(span[2]) + 1))
        return [int(n) for n in re.findall(r"-?\d+", part)]

    data: dict[str, Any] = {}
    for name, value in re.findall(r"(\w+)\s*=([^;]*);", re.sub(r"%.*", "", text)):
        if "[" not in value:
            data[name] = numbers(value) if "{" in value else next(iter(numbers(value)), None)
            continue
        body = value[value.index("[") + 1 : value.rindex("]")].strip()
        if body.startswith("|"):
            data[name] = [numbers(row) for row in body.strip("|").split("|") if row.strip()]
        elif "{" in body or ".." in body:
            data[name] = [numbers(part) for part in re.findall(r"\{[^}]*\}|\d+\s*\.\.\s*\d+", body)]
        else:
            data[name] = numbers(body)
    return data


def rows(flat: list[int], width: int) -> list[list[int]]:
    return [flat[i : i + width] for i in range(0, len(flat), width)]
