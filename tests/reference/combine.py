#!/usr/bin/env python3
"""Writes the `combined-` cases: seeded mixtures of the terms, sides and domains that can be posed.

Their values are those of stepper.py on the same mesh, so only the time cells and the rank differ.
"""

import json
import random
from pathlib import Path

from stepper import values

COUNT = 12
SHAPES = ["if(x < 1.5, 1, y < 0.5)", "(x - 1.5)^2 + (y - 0.5)^2 > 0.06"]


def condition(rng, plane):
    """One of the kinds of side. stepper.py gives a staircase its own length, so no edge gets a flux."""
    level = round(rng.uniform(0, 2), 2)
    kinds = [{"value": f"{level}*(1 - cos(3*t))"}, {"flux": f"{level}*t"}, {"flux": f"(1 + x*t)*({level} - u)"}]
    if plane:
        kinds.append({"value": f"{level}*t", "where": "x + y < 1.7", "flux": "1 - u"})
    return rng.choice(kinds)


def case(seed):
    """The problem of this seed, with its probes and their values."""
    rng, plane = random.Random(seed), seed % 4 > 0
    domain = {"x": [1, 2], "t_end": 0.5} | ({"y": [0, 1]} if plane else {})
    sides = ["left", "right", "bottom", "top"][: 4 if plane else 2]
    domain["geometry"] = rng.choice(["cartesian", "cylindrical" if plane else "spherical"])
    if plane and rng.random() < 0.5:
        domain["periodic"], sides = ["y"], sides[:2]
    boundary = {side: condition(rng, plane) for side in sides}
    if plane and rng.random() < 0.6:
        domain["inside"] = SHAPES[1] if "periodic" in domain else rng.choice(SHAPES)
        boundary["edge"] = rng.choice([{"value": "t"}, {"flux": 0}])
    equation = {
        "capacity": rng.choice([1, 2.5, "1 + 3*(x > 1.5)"]),
        "diffusion": rng.choice([["0.4*x", "0.2 + y*t"], 0.3]) if plane else "0.2*x + t",
        "velocity": ["sin(3*x)", "x - t"][: 1 + plane],
        "advection": rng.choice(["advective", "conservative"]),
        "source": rng.choice(["x*t", "(1 + t)*(x - u)", "2*u*(x < 1.5)"]),
        "initial": "sin(pi*x)^2",
    }
    mesh = {"x": 8, "t": 300, "adapt": True} | ({"y": 8} if plane else {})
    problem = {"version": 1, "domain": domain, "equation": equation, "boundary": boundary, "mesh": mesh, "solver": {}}
    probes = [[x, y, t] if plane else [x, t] for x, y, t in [(1.1, 0.8, 0.2), (1.9, 0.1, 0.5), (1.2, 0.2, 0.5)]]
    expected, spread = values(problem, probes, refine=1, steps=400, order=1)
    runs = [{"solver": {"strategy": "subspace"}, "expected": [float(f"{value:.7g}") for value in expected]}]
    tolerance = float(f"{2e-4 * spread:.1g}")
    return {
        "source": f"combine.py, seed {seed}",
        "problem": problem,
        "probes": probes,
        "tolerance": tolerance,
        "runs": runs,
    }


for seed in range(COUNT):
    Path(__file__).with_name(f"combined-{seed}.json").write_text(json.dumps(case(seed)) + "\n")
