"""On the first run after install, a spare core compiles the kernels that are needed later."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

from wakeplan.api.inputs import Inputs
from wakeplan.forks import meanwhile
from wakeplan.parallel import would_fork
from wakeplan.schedule.policies.value_function import compile_recursion


def compiling_ahead(inputs: Inputs, ranks: bool, learns: bool) -> AbstractContextManager[None]:
    """The run then finds them on disk, or else compiles them itself."""
    engine: Any = inputs.engine

    def compile_kernels() -> None:
        if ranks:
            engine.compile_ranking()
        if learns:
            compile_recursion()

    if (ranks or learns) and would_fork(inputs.cores) and getattr(engine, "must_compile", False):
        return meanwhile(compile_kernels)
    return nullcontext()
