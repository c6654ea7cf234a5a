"""Many metrics of a survey, and many analyses of a block, stand on the same few results."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar, cast


class HasMemo(Protocol):
    memory: dict[Hashable, Any]


Owner = TypeVar("Owner", bound=HasMemo)
Output = TypeVar("Output")
Arguments = ParamSpec("Arguments")


def once(
    function: Callable[Concatenate[Owner, Arguments], Output],
) -> Callable[Concatenate[Owner, Arguments], Output]:
    """Keeps the result with the survey or block that is the first argument. It must not be changed."""

    @wraps(function)
    def remembering(owner: Owner, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Output:
        key = function, args, tuple(kwargs.items())
        if key not in owner.memory:
            owner.memory[key] = function(owner, *args, **kwargs)
        return cast("Output", owner.memory[key])

    return remembering
