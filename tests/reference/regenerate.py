#!/usr/bin/env python3
"""Computes the expected values of reference cases afresh, with no use of `pgd`.

Usage: regenerate.py [--write] CASE.json...

A `discrete-` case takes them from minimiser.py, and any other from stepper.py. Each line shows how
far they are from those in the file. `--write` replaces those, or fills them in for a new case.
"""

import argparse
import json
from pathlib import Path

from minimiser import minimiser
from stepper import values

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("cases", nargs="+", type=Path)
parser.add_argument("--write", action="store_true")
parser.add_argument("--refine", type=int, default=4, help="cut each cell in space into this many")
parser.add_argument("--steps", type=int, default=8000, help="take this many time steps, and more near t = 0")
args = parser.parse_args()

for path in args.cases:
    case = json.loads(path.read_text())
    problem, probes, discrete = case["problem"], case["probes"], path.name.startswith("discrete-")
    if not discrete:
        found = [float(f"{value:.7g}") for value in values(problem, probes, args.refine, args.steps)[0]]
    for run in case["runs"]:
        if discrete:
            solution = minimiser(problem, run["solver"]["method"], run["solver"].get("test_refinement", 1))
            found = list(map(solution, probes))
        moved = max(abs(new - old) for new, old in zip(found, run.get("expected", found), strict=True))
        print(path.stem, *run["solver"].values(), f"moved by {moved:.1e}, tolerance {case['tolerance']:.1e}")
        run["expected"] = found
    if args.write:
        path.write_text(json.dumps(case, indent=1) + "\n")
