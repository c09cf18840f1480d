#!/usr/bin/env python3
"""The speed baseline: Crank-Nicolson with scikit-fem and SciPy on the three paper presets.

Usage: time_stepping.py heat|oscillating|rotating
Prints JSON: seconds for assembly and stepping, and u at the centre at t = 1/2.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from numpy import pi
from numpy.typing import NDArray
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, DiscreteField, ElementQuad1, LinearForm, MeshQuad
from skfem.assembly.form.form import FormExtraParams
from skfem.helpers import grad
from skfem.models.poisson import laplace, mass

Array = NDArray[np.float64]
CASES = ("heat", "oscillating", "rotating")


@BilinearForm
def swirl(u: DiscreteField, v: DiscreteField, w: FormExtraParams) -> Array:
    """Advection by one turn about the centre per unit of time."""
    return 2 * pi * ((0.5 - w.x[1]) * grad(u)[0] + (w.x[0] - 0.5) * grad(u)[1]) * v


def wave(k: float, x: Array, y: Array) -> Array:
    return np.sin(pi * k * x) * np.sin(pi * k * y)


def solve(case: str) -> float:
    """Assembles and steps to the end. Returns u at the centre at t = 1/2."""
    cells, steps = (32, 1024) if case == "rotating" else (64, 8192)
    grid = np.linspace(0, 1, cells + 1)
    basis = Basis(MeshQuad.init_tensor(grid, grid), ElementQuad1())
    free = basis.complement_dofs(basis.get_dofs())

    def matrix(form: BilinearForm) -> csc_matrix:
        return form.assemble(basis)[free][:, free].tocsc()

    def load(f: Callable[[Array, Array], Array]) -> Array:
        return LinearForm(lambda v, w: f(*w.x) * v).assemble(basis)[free]

    M, A, dt = matrix(mass), matrix(laplace), 1 / steps
    t = (np.arange(steps) + 0.5) * dt
    u, mu = np.zeros(len(free)), np.ones(steps)
    if case == "heat":
        n = np.arange(1.0, 11)
        loads = np.array([load(partial(wave, k)) for k in n]).T
        phase = pi * np.outer(t, n**3)
        amplitudes = pi / n * np.cos(phase) + 2 * pi**2 / n**2 * np.sin(phase)
    elif case == "oscillating":
        loads, amplitudes = load(lambda x, y: 1 + 0 * x)[:, None], np.ones((steps, 1))
        mu = 2 + np.sin(100 * pi * t)
    else:
        A = 0.1 * A + matrix(swirl)
        u = splu(M).solve(load(lambda x, y: np.exp(-((x - 2 / 3) ** 2 + (y - 0.5) ** 2) / 0.07**2)))
        loads, amplitudes = np.zeros((len(free), 1)), np.zeros((steps, 1))

    # One factorisation serves every step: the shortfall of mu from its peak is extrapolated.
    peak = mu.max()
    solver = splu((M + dt / 2 * peak * A).tocsc(), permc_spec="MMD_AT_PLUS_A")
    explicit, previous = (M - dt / 2 * peak * A).tocsr(), u
    centre = np.argmin(((basis.doflocs[:, free] - 0.5) ** 2).sum(axis=0))
    for step in range(steps):
        rhs = explicit @ u + dt * (loads @ amplitudes[step])
        if case == "oscillating":
            rhs -= dt * (mu[step] - peak) * (A @ (1.5 * u - 0.5 * previous))
        previous, u = u, solver.solve(rhs)
        if step + 1 == steps // 2:
            halfway = u[centre]
    return float(halfway)


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1] not in CASES:
        sys.exit(__doc__)
    start = time.perf_counter()
    centre = solve(sys.argv[1])
    print(json.dumps({"seconds": time.perf_counter() - start, "centre": centre}))


if __name__ == "__main__":
    main()
