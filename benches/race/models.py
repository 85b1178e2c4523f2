"""Plain models of real problems, as a user would first write them: no search hints, few redundant constraints.
Each takes the text of an instance. Every objective is minimised."""

import re
from itertools import combinations, groupby

import cpmpy as cp
from cpmpy.expressions.core import Expression

from formats import dzn, rows


def job_shop(text: str) -> cp.Model:
    jobs = [[int(n) for n in line.split()] for line in text.splitlines() if line.strip() and line[0] != "#"][1:]
    model, horizon, ends = cp.Model(), sum(sum(job[1::2]) for job in jobs), []
    on: dict[int, list[tuple[Expression, int]]] = {}
    for job in jobs:
        end = None
        for machine, length in zip(job[::2], job[1::2]):
            start = cp.intvar(0, horizon)
            if end is not None:
                model += end <= start
            end = start + length
            on.setdefault(machine, []).append((start, length))
        ends.append(end)
    model += [cp.NoOverlap(*map(list, zip(*tasks))) for tasks in on.values()]
    model.minimize(cp.max(ends))
    return model


def flexible_shop(text: str) -> cp.Model:
    """A task takes no time on the machines that it does not choose."""
    d = dzn(text)
    model, ends = cp.Model(), []
    on: dict[int, list[tuple[Expression, int, Expression]]] = {}
    horizon = sum(max(d["optt_dur"][o - 1] for o in options) for options in d["optts"])
    for job in d["tasks"]:
        end = None
        for options in (d["optts"][task - 1] for task in job):
            start, chosen = cp.intvar(0, horizon), [cp.boolvar() for _ in options]
            model += cp.sum(chosen) == 1
            if end is not None:
                model += end <= start
            end = start + cp.sum([c * d["optt_dur"][o - 1] for c, o in zip(chosen, options)])
            for c, o in zip(chosen, options):
                on.setdefault(d["optt_mach"][o - 1], []).append((start, d["optt_dur"][o - 1], c))
        ends.append(end)
    model += [
        cp.NoOverlapOptional([s for s, _, _ in t], [n for _, n, _ in t], is_present=[c for _, _, c in t])
        for t in on.values()
    ]
    model.minimize(cp.max(ends))
    return model


def project(text: str) -> cp.Model:
    d = dzn(text)
    length, start = d["d"], cp.intvar(0, sum(d["d"]), shape=d["n_tasks"])
    model = cp.Model([start[i] + length[i] <= start[j - 1] for i, later in enumerate(d["suc"]) for j in later])
    model += [cp.Cumulative(list(start), length, demand=demand, capacity=c) for demand, c in zip(d["rr"], d["rc"])]
    model.minimize(cp.max([s + n for s, n in zip(start, length)]))
    return model


def steel_mill(text: str) -> cp.Model:
    d = dzn(text)
    n, sizes = d["nbOrders"], d["sizes"]
    waste = cp.cpm_array([min(s for s in sizes if s >= load) - load for load in range(max(sizes) + 1)])
    slab, load = cp.intvar(0, n - 1, shape=n), cp.intvar(0, max(sizes), shape=n)
    model = cp.Model()
    for s in range(n):
        model += load[s] == cp.sum([w * (slab[o] == s) for o, w in enumerate(d["ordSize"])])
        model += (
            cp.sum([cp.any([slab[o] == s for o in range(n) if d["ordCol"][o] == c]) for c in sorted(set(d["ordCol"]))])
            <= 2
        )
    model.minimize(cp.sum([waste[each] for each in load]))
    return model


def car_sequence(text: str) -> cp.Model:
    d = dzn(text)
    n, needs = d["n_cars"], rows(d["confs"], d["n_options"])
    car, has = cp.intvar(0, len(needs) - 1, shape=n), cp.boolvar(shape=(n, d["n_options"]))
    model = cp.Model([cp.Count(car, kind) == wanted for kind, wanted in enumerate(d["n_cars_by_confs"])])
    model += [cp.Table([car[i], *has[i]], [[kind, *row] for kind, row in enumerate(needs)]) for i in range(n)]
    for option, (most, window) in enumerate(zip(d["max_caps"], d["k"])):
        model += [cp.sum(has[i : i + window, option]) <= most for i in range(n - window + 1)]
    return model


def knapsack(text: str) -> cp.Model:
    d = dzn(text)
    take = cp.boolvar(shape=d["N"])
    model = cp.Model([cp.sum(take * weights) <= limit for weights, limit in zip(d["a"], d["b"])])
    model.minimize(cp.sum(take * [-value for value in d["c"]]))
    return model


def tour(text: str) -> cp.Model:
    distance = dzn(text)["Distance"]
    after = cp.intvar(0, len(distance) - 1, shape=len(distance))
    return cp.Model(cp.Circuit(after), minimize=cp.sum([cp.cpm_array(row)[a] for row, a in zip(distance, after)]))


def roster(text: str) -> cp.Model:
    """The public demand, under rules of our own: rest after nights, at most five days in a row, few lone days, even load."""
    d = dzn(text)
    nurses, days, off = d["n_nurses"], d["sched_period"], 3
    shift = cp.intvar(0, off, shape=(nurses, days))
    model, cost = cp.Model(), []
    for day, wanted in enumerate(rows(d["nurses_coverage"], 3)):
        model += [cp.Count(shift[:, day], s) >= wanted[s] for s in range(3)]
    for n, row in enumerate(shift):
        model += [(row[t] == 2).implies(row[t + 1] >= 2) for t in range(days - 1)]
        model += [cp.any([row[t + k] == off for k in range(6)]) for t in range(days - 5)]
        cost += [3 * ((row[t - 1] == off) & (row[t] != off) & (row[t + 1] == off)) for t in range(1, days - 1)]
        cost += [2 * (row[t] != off) for t in range(days) if (7 * n + 3 * t) % 5 == 0]
        cost.append(abs(cp.Count(row, off) - days * 3 // 7))
    model.minimize(cp.sum(cost))
    return model


def curriculum(text: str) -> cp.Model:
    d = dzn(text)
    period = cp.intvar(0, d["n_periods"] - 1, shape=d["n_courses"])
    model = cp.Model(
        [period[int(b) - 1] < period[int(a) - 1] for a, b in re.findall(r"prerequisite\((\d+), *(\d+)\)", text)]
    )
    loads = [cp.sum([w * (p == t) for p, w in zip(period, d["course_load"])]) for t in range(d["n_periods"])]
    for t, load in enumerate(loads):
        model += [
            load >= d["load_per_period_lb"],
            cp.Count(period, t) >= d["courses_per_period_lb"],
            cp.Count(period, t) <= d["courses_per_period_ub"],
        ]
    model.minimize(cp.max(loads))
    return model


def frequencies(text: str) -> cp.Model:
    d = dzn(text)
    f = cp.intvar(d["min_freq"], d["max_freq"], shape=d["num_variables"])
    model = cp.Model([cp.InDomain(x, d["categories"][c - 1]) for x, c in zip(f, d["domains"])])
    model += [abs(f[x - 1] - f[y - 1]) == k for x, y, k in zip(d["hardctrx"], d["hardctry"], d["hardctrk"])]
    soft = zip(d["softctrx"], d["softctry"], d["softctrk"], d["softctrw"])
    model.minimize(cp.sum([d["costs"][w - 1] * (abs(f[x - 1] - f[y - 1]) <= k) for x, y, k, w in soft]))
    return model


def nonogram(text: str) -> cp.Model:
    d = dzn(text)
    cell = cp.intvar(0, 1, shape=(len(d["rows"]), len(d["cols"])))
    model = cp.Model()
    for line, clue in zip([*cell, *cell.T], d["rows"] + d["cols"]):
        runs = [len(list(run)) for value, run in groupby(clue) if value == 1]
        pattern = [0] + [bit for run in runs for bit in [1] * run + [0]]
        steps = [(s, bit, s + 1) for s, bit in enumerate(pattern[1:])] + [
            (s, 0, s) for s, bit in enumerate(pattern) if bit == 0
        ]
        model += cp.Regular(list(line), steps, 0, sorted({max(len(pattern) - 2, 0), len(pattern) - 1}))
    return model


def golfers(text: str) -> cp.Model:
    groups, size, weeks = map(int, text.split("-"))
    players = groups * size
    group = cp.intvar(0, groups - 1, shape=(weeks, players))
    model = cp.Model([cp.Count(week, g) == size for week in group for g in range(groups)])
    model += [cp.sum([week[a] == week[b] for week in group]) <= 1 for a, b in combinations(range(players), 2)]
    model += [group[0, p] == p // size for p in range(players)]
    return model
