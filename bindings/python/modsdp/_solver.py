"""The library's solve and merge, on a graph and options that are ready."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._certificate import Certificate
from ._graph import Graph
from ._library import create, library, pointers
from ._options import Settings
from ._result import Result, read_result, with_differences
from ._run import Report, listen
from ._saving import Files


@dataclass
class Solver:
    graph: Graph
    settings: Settings
    files: Files = field(default_factory=Files)
    start: NDArray[np.uint32] | None = None
    # The user's label for each number in `start`.
    labels: dict[int, Any] = field(default_factory=dict)

    def solve(self, resume: Certificate | None) -> Result:
        start = (
            (None, 0) if self.start is None else (self.start.ctypes, self.start.size)
        )
        handle = create(
            library.modsdp_result_free,
            library.modsdp_solve_resumable,
            self.graph._handle,
            self.settings.handle,
            *start,
            resume and resume._handle,
            *self.files.c_paths(),
        )
        result = read_result(handle, self.graph, self.settings)
        return with_differences(result, handle, self.labels)

    def merge(
        self, parts: Sequence[Certificate], report: Report, knows_coupling: bool
    ) -> Result:
        # The library refuses constraints here, since the parts state their own.
        bare = Settings({"threads": self.settings["threads"]})
        proofs = pointers([part._handle for part in parts]), len(parts)
        call = library.modsdp_merge, self.graph._handle, *proofs, bare.handle
        handle = listen(lambda: create(library.modsdp_result_free, *call), bare, report)
        return read_result(handle, self.graph, self.settings, None, knows_coupling)
