"""Writing a list of operations out as one function, which spares two calls and some look-ups for each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from grader.engine.equation import PLACE
from grader.engine.numeric import NAMES, NO_VALUE

Values = dict[str, float]
"""SI values by key."""


class Source(NamedTuple):
    """An expression with its variables in braces, and the key of each. It may call `function`, by that name."""

    text: str
    keys: Mapping[str, str]
    function: Callable[..., float] | None = None


@dataclass(slots=True)
class Operation:
    """Its result must lie strictly between `low` and `high`. `source`, if any, does the same as `function`."""

    key: str
    function: Callable[[Values], float]
    low: float
    high: float
    source: Source | None = None


def inlined(operations: Sequence[Operation]) -> Callable[[Values], bool]:
    """What `program.run` does with these. The code holds stand-in names only: keys are passed to it as data."""
    names: dict[str, Any] = NAMES | {"NO_VALUE": NO_VALUE}
    lines: list[str] = []
    held: dict[str, str] = {}  # the local variable that has a key's value

    def constant(value: object) -> str:
        names[name := f"c{len(names)}"] = value
        return name

    def expression(source: Source) -> str:
        for key in source.keys.values():
            if key not in held:
                held[key] = f"x{len(lines)}"
                lines.append(f"{held[key]} = values[{constant(key)}]")
        text = PLACE.sub(lambda found: held[source.keys[found[1]]], source.text)
        return text.replace("function(", f"{constant(source.function)}(")

    for each in operations:
        if each.source:
            value = expression(each.source)
        else:
            value = f"{constant(each.function)}(values)"
            held.clear()  # it may change other values
        result = held[each.key] = f"x{len(lines)}"
        lines += [
            f"{result} = {value}",
            f"if not {constant(each.low)} < {result} < {constant(each.high)}: return False",
            f"values[{constant(each.key)}] = {result}",
        ]
    body = "\n  ".join([*lines, "return True"])
    exec(f"def run(values):\n try:\n  {body}\n except NO_VALUE:\n  return False", names)
    return cast("Callable[[Values], bool]", names.pop("run"))
