"""Races csp-dsl's default search against CP-SAT on one core each, and prints the table of docs/performance.md."""

import argparse
import json
import os
import resource
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cpmpy as cp
import numpy as np
from cpmpy.expressions.core import Expression
from cpmpy.expressions.variables import NegBoolView, _IntVarImpl
from cpmpy.transformations.get_variables import get_variables_model
from cpmpy.transformations.normalize import toplevel_list

import models

ROOT = Path(__file__).resolve().parents[2]
SCRATCH = ROOT / "target/race"
Instance = tuple[str, Callable[[], cp.Model]]


@dataclass
class Result:
    value: int | None = None
    proved: bool = False
    seconds: float = 0

    def rank(self) -> tuple[bool, int, bool]:
        return self.value is not None, -(self.value or 0), self.proved

    def __str__(self) -> str:
        value = "none" if self.value is None else str(self.value)
        return f"{value} | " + (f"{self.seconds:.2f} s" if self.proved else "")


def to_json(model: cp.Model, variables: list[Any]) -> str:
    index = {var.name: i for i, var in enumerate(variables)}

    def tree(node: Any) -> Any:
        if isinstance(node, NegBoolView):
            return ["not", tree(~node)]
        if isinstance(node, _IntVarImpl):
            return ["var", index[node.name]]
        if isinstance(node, (list, tuple, np.ndarray)):
            return [tree(item) for item in node]
        if not isinstance(node, Expression):
            return int(node)
        if node.name == "no_overlap_optional":
            starts, lengths, chosen = node.args
            return ["no_overlap", tree(starts), [["mul", n, tree(c)] for n, c in zip(lengths, chosen)]]
        return [node.name, *map(tree, node.args)]

    objective = None if model.objective_ is None else tree(model.objective_)
    return json.dumps(
        {
            "vars": [[int(v.lb), int(v.ub)] for v in variables],
            "constraints": tree(toplevel_list(model.constraints)),
            "minimize": objective,
        }
    )


def build_driver() -> Path:
    command = ["cargo", "bench", "--quiet", "--no-run", "--features=std", "--bench=race", "--message-format=json"]
    messages = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    return next(Path(message["executable"]) for message in map(json.loads, messages) if message.get("executable"))


def ours(driver: Path, name: str, model: cp.Model, limit: float, core: int) -> Result:
    """The last solution is checked against the model, by code that shares nothing with the solver."""

    def confine() -> None:
        os.sched_setaffinity(0, {core})
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))

    variables = sorted(get_variables_model(model), key=lambda v: (v.is_bool(), int(v.name[2:])))
    path = SCRATCH / f"{name}.json"
    path.write_text(to_json(model, variables))
    try:
        run = subprocess.run(
            [driver, path, str(limit)],
            check=False,
            capture_output=True,
            text=True,
            timeout=1.2 * limit + 1,
            preexec_fn=confine,
        )
    except subprocess.TimeoutExpired:
        print(f"{name}: the time limit was not kept", file=sys.stderr)
        return Result()
    if run.returncode:
        print(f"{name}: {run.stderr.strip()}", file=sys.stderr)
        return Result()
    *solutions, end = map(json.loads, run.stdout.splitlines()[-2:])
    if not solutions:
        return Result(None, **end)
    for var, value in zip(variables, solutions[-1]["values"]):
        assert var.lb <= value <= var.ub, f"{name}: a value outside its domain"
        var._value = value
    assert all(c.value() for c in toplevel_list(model.constraints)), f"{name}: not a solution"
    return Result(0 if model.objective_ is None else int(model.objective_.value()), **end)


def cp_sat(model: cp.Model, limit: float) -> Result:
    """The better of one worker and of the full portfolio, with its local searches, taking turns on the one core."""
    results = []
    for workers in (1, 8):
        solver = cp.SolverLookup.get("ortools", model)
        found = solver.solve(time_limit=limit, num_workers=workers)
        proved = solver.status().exitstatus.name in ("OPTIMAL", "UNSATISFIABLE") or found and model.objective_ is None
        results.append(Result(int(solver.objective_value() or 0) if found else None, proved, solver.status().runtime))
    return max(results, key=lambda result: (result.rank(), -result.seconds))


def points(us: Result, them: Result) -> float:
    """As in the MiniZinc Challenge: the better answer wins, and equal proofs share the point by time."""
    assert not (us.proved and them.rank()[:2] > us.rank()[:2]), "a false proof"
    if us.rank() != them.rank():
        return float(us.rank() > them.rank())
    return them.seconds / (us.seconds + them.seconds) if us.proved else 0.5


def instances(data: Path) -> list[Instance]:
    """Each folder is named after the model that reads its files. The golfers need none."""
    texts = [(file.parent.name, file.stem, file.read_text()) for file in sorted(data.glob("*/*"))]
    if not texts:
        sys.exit(f"{data} has no folder with instances, such as job_shop/ft10.jsp")
    if unknown := {model for model, _, _ in texts if not hasattr(models, model)}:
        sys.exit(f"models.py has no model for the folders {sorted(unknown)}")
    texts += [("golfers", size, size) for size in ("5-3-6", "8-4-6")]
    return [(f"{model}-{name}", partial(getattr(models, model), text)) for model, name, text in texts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of instances")
    parser.add_argument("only", nargs="*", help="run the instances whose names hold one of these")
    parser.add_argument("--limit", type=float, default=10.0, help="seconds for each solver on each instance")
    parser.add_argument("--core", type=int, default=0, help="the core to run on")
    parser.add_argument("--fresh", action="store_true", help="run CP-SAT again, not from the cache")
    parser.add_argument("--at-least", type=float, default=0, help="fail below this percentage of the points")
    options = parser.parse_args()
    chosen = [
        each for each in instances(options.data) if not options.only or any(word in each[0] for word in options.only)
    ]
    if not chosen:
        sys.exit(f"no instance has any of {options.only} in its name")
    SCRATCH.mkdir(parents=True, exist_ok=True)
    driver, scores, unsolved, gaps = build_driver(), [], 0, []
    os.sched_setaffinity(0, {options.core})
    print("| instance | csp-dsl | proved in | CP-SAT | proved in | points |\n|---|--:|--:|--:|--:|--:|")
    for name, make in chosen:
        model, cache = make(), SCRATCH / f"{name}.{options.limit:g}.cp-sat"
        if options.fresh or not cache.exists():
            cache.write_text(json.dumps(vars(cp_sat(model, options.limit))))
        us, them = ours(driver, name, model, options.limit, options.core), Result(**json.loads(cache.read_text()))
        scores.append(points(us, them))
        unsolved += us.value is None and not us.proved and (them.value is not None or them.proved)
        if us.value is not None and them.value is not None:
            gaps.append((us.value - them.value) / max(abs(us.value), abs(them.value), 1))
        print(f"| {name} | {us} | {them} | {scores[-1]:.2f} |", flush=True)
    share = 100 * sum(scores) / len(scores)
    print(
        f"{share:.0f}% of the points on {len(scores)} instances (50% is level); {unsolved} answered by CP-SAT alone; "
        f"{sum(gap > 0.05 for gap in gaps)} more than 5% worse"
    )
    sys.exit(share < options.at_least)


if __name__ == "__main__":
    main()
