#!/usr/bin/env python3
"""Holds the error that `pgd solve` reports against the true one, on a seeded family of problems.

Usage: family.py PGD [--seeds FIRST COUNT] [--write]

The truth comes from stepper.py and the exported modes. `rank` + `time` must be within a factor 2
of it and `space` within 3, or within 1e-4. `--write` keeps the truth in family.json, for the tests.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from stepper import Space, graded

KINDS = ["smooth", "rough", "advective", "growing", "coarse in time", "coarse in space"]
METHODS = ["minres", "petrov-galerkin", "euclidean"]
STRATEGIES = ["greedy", "update", "subspace"]


def problem(seed):
    """The problem of this seed, and the times at which its data jumps."""
    rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    plane = seed // len(KINDS) % 3 == 2

    def between(low, high):
        return round(rng.uniform(low, high), 3)

    # X, Y and S are x, y and t over their ranges.
    length, end, level, size = rng.choice([(1, 1, 0, 1), (0.05, 600, 293.15, 80), (2000, 3e7, 0, 1e-6)])
    bump = f"exp(-((X-{between(0.3, 0.6)})^2{'+(Y-0.45)^2' * plane})/{between(0.02, 0.06)})"
    diffusion, reaction, speed, source, initial = between(0.05, 0.5), "0", 0, "0", bump
    sides = {side: rng.choice([{"value": "0"}, {"flux": "0"}]) for side in ["left", "right", "bottom", "top"]}
    cells, steps, jumps = rng.choice([8, 10] if plane else [30, 50, 80]), rng.choice([32, 64, 100]), []
    if kind == "smooth":
        diffusion = f"{diffusion}*(1+0.5*X*sin({between(1, 6)}*S))"
        source = f"sin({between(2, 5)}*X-{between(1, 8)}*S)"
    elif kind == "rough":
        jumps = [between(0.2, 0.7)]
        initial = f"(X>{between(0.2, 0.4)})*(X<{between(0.6, 0.8)})"
        source = f"{between(1, 9)}*(S>{jumps[0]})*(X<0.5)"
        sides["left"] = rng.choice([{"value": "1"}, {"flux": "1"}, {"value": "0"}])
    elif kind == "advective":
        diffusion, speed = between(0.01, 0.04), between(0.4, 1.5)
        sides["left"] = {"value": f"sin({between(2, 9)}*S)"}
    elif kind == "growing":
        diffusion, level = between(0.01, 0.1), 0
        reaction = f"-{between(3, 9)}*" + rng.choice(["1", "2*(X>0.5)", "(1+2*sin(4*pi*S))"])
        source = rng.choice(["0", "X"])
    elif kind == "coarse in time":
        steps, source = rng.choice([1, 2, 5, 9]), f"4*X*cos({between(3, 25)}*S)"
    else:
        cells, source = rng.choice([3, 4, 6]), f"9*sin({between(3, 12)}*X)"

    def scaled(factor, text, offset=0):
        for name, meaning in [("X", f"(x/{length})"), ("Y", f"(y/{length})"), ("S", f"(t/{end})")]:
            text = str(text).replace(name, meaning)
        return f"{offset}+" * bool(offset) + f"{factor:.6g}*({text})" if text != "0" else offset

    axes = "xy" if plane else "x"
    units = {"value": (size, level), "flux": (size * length / end, 0)}
    return {
        "version": 1,
        "domain": {axis: [0, length] for axis in axes} | {"t_end": end},
        "equation": {
            "diffusion": scaled(length**2 / end, diffusion),
            "velocity": [scaled(length / end, text) for text in [speed, f"{speed}*(X-0.5)" if speed else 0]][
                : len(axes)
            ],
            "reaction": scaled(1 / end, reaction),
            "source": scaled(size / end, source),
            "initial": scaled(size, initial, level),
        },
        "boundary": {
            side: {key: scaled(units[key][0], text, units[key][1]) for key, text in condition.items()}
            for side, condition in list(sides.items())[: 2 * len(axes)]
        },
        "mesh": dict.fromkeys(axes, cells) | {"t": steps},
    }, [end * jump for jump in jumps]


def runs(seed, lasting):
    """Settings for one problem. The results of `lasting` ones do not hang on the solver's heuristics."""
    rng = random.Random(-seed)
    for strategy, method in zip(STRATEGIES, rng.sample(METHODS, 3), strict=True):
        solver, adapt = {"method": method, "strategy": strategy}, rng.random() < 0.4
        if rng.random() < 0.4 and not (lasting and strategy == "subspace"):
            solver["max_rank"] = rng.choice([1, 2, 4])
        yield {"solver": solver, "mesh": {"adapt": adapt and not lasting}}


class Truth:
    """u_h at many times, S, and the error of the space mesh."""

    def __init__(self, problem, jumps):
        end, plane = problem["domain"]["t_end"], "y" in problem["domain"]
        nodes = np.linspace(0, end, 2 * problem["mesh"]["t"] + 1)
        after = [jump + end * 0.5**power for jump in jumps for power in range(6, 14)]
        self.times = graded(end, 384, [*nodes, *jumps, *after])
        # Jumps in space fall within the cells, and a coarse cell holds much of the data.
        quadrature = (23 if plane else 99) if jumps else 7
        self.space = space = Space(problem, quadrature=quadrature)
        self.values = np.array(list(space.march(self.times)))
        if problem["equation"]["reaction"]:
            # Growth adds up the stepper's errors, so their leading term is removed by halving the steps.
            halved = np.interp(np.arange(0, len(self.times) - 0.9, 0.5), range(len(self.times)), self.times)
            self.values += 4 / 3 * (np.array(list(space.march(halved)))[::2] - self.values)
        weights = space.L2 @ np.ones(space.basis.N)
        mean = np.trapezoid(self.values @ weights, self.times) / (end * weights.sum())
        self.scale = norms(space, self.values - mean).max()

        fine = Space(
            problem,
            max(2, (12 if plane else 200) // problem["mesh"]["x"]),
            order=2,
            quadrature=quadrature if jumps else 5,
        )
        # On the same steps the two meshes share most of the stepper's error, so fewer will do.
        times = graded(end, 64 if plane else 128, [*jumps, *after])
        prolonged = np.array(list(space.march(times))) @ space.basis.probes(fine.basis.doflocs).T
        errors = norms(fine, np.array(list(fine.march(times))) - prolonged)
        self.of_space = np.sqrt(np.trapezoid(errors**2, times) / end) / self.scale

    def of_modes(self, modes):
        """The largest distance from u_h of the solution in an exported archive, over S."""
        nodes, points = modes["t"], self.space.basis.doflocs
        place = [np.abs(modes[axis][:, None] - at).argmin(axis=0) for axis, at in zip("xy", points, strict=False)]
        curve = modes.get("growth_t", nodes), modes.get("growth", 0 * nodes)
        fall, rise = np.exp(-np.interp(nodes, *curve)), np.exp(np.interp(self.times, *curve))
        found = np.zeros_like(self.values)
        for prefix in ["", "lifting_"]:
            for weight, space, time in zip(
                *(modes[prefix + name] for name in ["weights", "space", "time"]), strict=True
            ):
                factor = np.interp(self.times, nodes, time * fall) * rise
                found += weight * np.outer(factor, space[tuple(place[::-1])])
        return norms(self.space, found - self.values).max() / self.scale


def norms(space, rows):
    return np.sqrt(np.einsum("ij,ij->i", rows @ space.L2, rows))


def solve(pgd, problem, settings):
    """The error that `pgd` reports, and the modes that it exports."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "modes.npz")
        command = [pgd, "solve", "-", "--json", f"--npz={archive}"]
        command += [f"--set={key}={json.dumps(value)}" for key, value in settings.items()]
        done = subprocess.run(command, input=json.dumps(problem), capture_output=True, text=True, check=True)
        return json.loads(done.stdout)["error"], dict(np.load(archive))


def near(found, true, factor):
    return true / factor <= found <= true * factor or abs(found - true) <= 1e-4


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pgd")
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 18])
    parser.add_argument("--write", action="store_true")
    args = parser.parse_args()
    cases, failed = [], 0
    for seed in range(args.seeds[0], sum(args.seeds)):
        file, jumps = problem(seed)
        truth, results = Truth(file, jumps), []
        for settings in runs(seed, args.write):
            error, modes = solve(args.pgd, file, settings)
            true, found = truth.of_modes(modes), error["rank"] + error["time"]
            ok = near(found, true, 2) and near(error["space"], truth.of_space, 3)
            failed += not ok
            print(
                "ok  " if ok else "FAIL",
                f"{seed:3} {KINDS[seed % len(KINDS)]:15} rank + time {found:.2e}, truly {true:.2e};",
                f"space {error['space']:.2e}, truly {truth.of_space:.2e};",
                *settings["solver"].values(),
                "adapted" * settings["mesh"]["adapt"],
                flush=True,
            )
            results.append({"solver": settings["solver"], "rank_and_time": float(f"{true:.3g}")})
        cases.append({"seed": seed, "problem": file, "space": float(f"{truth.of_space:.3g}"), "runs": results})
    if args.write:
        Path(__file__).with_name("family.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
