#!/usr/bin/env python3
"""Times Crank-Nicolson with scikit-fem and SciPy on a problem file's own mesh.

Usage: everyday.py PROBLEM.json

It prints the seconds, assembly included, as JSON. A steady operator is factorised once.
"""

import json
import sys
from pathlib import Path
from time import perf_counter
from typing import Any

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests" / "reference"))

from stepper import Space


def seconds(problem: dict[str, Any]) -> float:
    """The time that it takes to assemble `problem` and step it to its end."""
    started = perf_counter()
    space = Space(problem, quadrature=3)
    cells: int = problem["mesh"]["t"]
    half: float = 0.5 * problem["domain"]["t_end"] / cells
    values = space.u0
    for cell in range(cells):
        middle = (2 * cell + 1) * half
        known = space.M @ values - half * (space.A(middle) @ values) + 2 * half * space.F(middle)
        values = space.solve(half, middle, known, middle + half)
    return perf_counter() - started


print(json.dumps({"seconds": seconds(json.loads(Path(sys.argv[1]).read_text()))}))
