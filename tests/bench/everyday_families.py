"""Instances such as a planner would bring. Each family draws one from `draws`, for a size."""


def whole(draws, count, low, high):
    return [draws.randint(low, high) for _ in range(count)]


def skewed(draws, count):
    return [1 + int(draws.lognormvariate(4, 1.3)) for _ in range(count)]


def few_kinds(draws, count, draw_one):
    return draws.choices([draw_one() for _ in range(draws.randint(2, 5))], k=count)


def allocation(draws, machines, workloads, benefits):
    """The machines hold 70 to 100% of the work, and are equal in half of the draws."""
    mean = draws.uniform(0.7, 1) * sum(workloads) / machines
    spread = draws.choice([0, 0.2])
    capacities = [max(*workloads, round(mean * draws.uniform(1 - spread, 1 + spread)))
                  for _ in range(machines)]
    return {"capacities": capacities, "workloads": workloads, "benefits": benefits}


def small_whole(draws, n, m):
    return allocation(draws, m, whole(draws, n, 2, 16), whole(draws, n, 10, 100))


def by_pair(draws, n, m):
    workloads = whole(draws, n, 2, 16)
    return allocation(draws, m, workloads, [whole(draws, m, 10, 100) for _ in range(n)])


def ample_room(draws, n, m):
    capacities = draws.choice([[1000] * m, [100 * each for each in whole(draws, m, 8, 12)]])
    return {"capacities": capacities, "workloads": whole(draws, n, 2, 16),
            "benefits": skewed(draws, n)}


def products(draws, n, m):
    jobs = few_kinds(draws, n, lambda: (draws.randint(2, 16), draws.randint(10, 100)))
    return allocation(draws, m, *map(list, zip(*jobs)))


def skills(draws, n, m):
    benefits = []
    for benefit in whole(draws, n, 10, 100):
        able = draws.sample(range(m), min(3, m))
        benefits.append([benefit * (machine in able) for machine in range(m)])
    return allocation(draws, m, whole(draws, n, 2, 16), benefits)


IDENTICAL = {
    "minutes": lambda draws, n, m: {"machines": m,
                                    "sizes": [5 * each for each in whole(draws, n, 1, 48)]},
    "skewed": lambda draws, n, m: {"machines": m, "sizes": skewed(draws, n)},
    "products": lambda draws, n, m: {
        "machines": m, "sizes": few_kinds(draws, n, lambda: draws.randint(10, 100))},
}


def speeds(draws, n, m):
    paces = draws.choices([2, 3, 4], k=m)
    return {"times": [[size * pace for pace in paces] for size in whole(draws, n, 5, 60)]}


def restricted(draws, n, m):
    able = [draws.sample(range(m), min(3, m)) for _ in range(n)]
    return {"times": [[size if machine in own else None for machine in range(m)]
                      for size, own in zip(whole(draws, n, 5, 100), able)]}


def bids(draws, n, m, goal):
    """Ten times the jobs and machines, of which a few are much in demand."""
    weights = [1 / (rank + 1) for rank in range(10 * m)]
    eligible = [sorted(set(draws.choices(range(10 * m), weights, k=4))) for _ in range(10 * n)]
    return {"machines": 10 * m, "eligible": eligible, "goal": goal,
            "cost": {"kind": "completion", "times": whole(draws, 10 * m, 1, 4)}}


FAMILIES = {
    "fair-allocation": {"small-whole": small_whole, "by-pair": by_pair, "ample-room": ample_room,
                        "products": products, "skills": skills},
    "machine-covering": IDENTICAL,
    "identical-machines": IDENTICAL,
    "unrelated-machines": {
        "alike": lambda draws, n, m: {"times": [[size] * m for size in whole(draws, n, 5, 100)]},
        "speeds": speeds,
        "restricted": restricted,
        "products": lambda draws, n, m: {
            "times": few_kinds(draws, n, lambda: whole(draws, m, 10, 100))},
    },
    "semi-matching": {"bids-sum": lambda *size: bids(*size, "sum"),
                      "bids-max": lambda *size: bids(*size, "max")},
    # The machines' count gives the symbols, and the jobs' count the longest sequence.
    "fair-sequences": {
        "zipf": lambda draws, n, m: {
            "priorities": [round(1000 / rank) for rank in range(1, m + 2)], "max_length": n},
        "tiers": lambda draws, n, m: {"priorities": draws.choices([1, 2, 5, 10], k=m + 1),
                                      "max_length": n},
    },
}

# Jobs and machines, taken in turn.
SIZES = [(40, 12), (30, 2), (70, 25), (50, 5), (60, 8), (45, 3), (60, 18), (36, 6)]
