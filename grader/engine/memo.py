"""Remembering results on the object that they belong to, so that they last as long as it does and no longer."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

Memo = dict[Any, dict[Any, Any]]
"""By function, and then by its other arguments."""


class _HasMemo(Protocol):
    @property
    def memo(self) -> Memo: ...


Owner = TypeVar("Owner", bound=_HasMemo)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def kept(
    function: Callable[Concatenate[Owner, Arguments], Result], most: int = 65536
) -> Callable[Concatenate[Owner, Arguments], Result]:
    """Keep the function's results in the `memo` of its first argument. Pass the others by position.

    With `most` results kept it starts afresh, so that a server's memory stays bounded.
    """

    @wraps(function)
    def remembering(owner: Owner, *arguments: Any) -> Any:
        if function in owner.memo:  # a variant's first call would otherwise raise, which is slow
            try:
                return owner.memo[function][arguments]
            except KeyError:
                pass
        result = function(owner, *arguments)  # type: ignore[call-arg]
        results = owner.memo.setdefault(function, {})
        if len(results) >= most:
            results.clear()
        return results.setdefault(arguments, result)

    return remembering  # type: ignore[return-value]
