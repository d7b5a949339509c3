"""Figures of the searches: `python benchmarks/explore.py scan|evolve|front`.

scan     times the scan of all graphs on 9 and 10 vertices; needs nauty-geng
evolve   times how long evolutions take to pass the two reference errors
front    evolves the front into a store, certifies it in records/front/, and prints its table
"""

import argparse
import resource
import shlex
import subprocess
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from statistics import median

from process import HYPERGRAMS, measure

import hypergrams as hg
from hypergrams._api.finds import unwrap_find
from hypergrams._explore.find import leading

RECORDS = Path(__file__).parent.parent / "records" / "front"
# Observables, longest context, error.
GOALS = [(21, 4, Fraction(14, 31)), (18, None, Fraction(1, 2))]
# Observables, longest context, steps. Narrow runs spend their moves where a wide one would not.
FRONT_RUNS = [
    (40, None, 8000),
    (24, None, 3000),
    (32, 5, 3000),
    (40, 5, 3000),
    (40, 4, 3000),
    (40, 6, 6000),
    (40, 8, 5000),
    (32, None, 4000),
    (40, 3, 2000),
]


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def scan(_):
    print("| input | seconds | CPU seconds | peak MB |\n| --- | --: | --: | --: |")
    search = [*HYPERGRAMS, "search", "graphs"]
    with tempfile.TemporaryDirectory() as folder:
        commands = {}
        for vertices in 9, 10:
            path = Path(folder, f"{vertices}.g6")
            subprocess.run(["nauty-geng", "-q", str(vertices), path], check=True)
            commands[f"a file, {vertices} vertices"] = [*search, path]
        pipe = f"nauty-geng -q 10 | {shlex.join(search)} -"
        commands["a pipe, 10 vertices, with `nauty-geng` itself"] = ["sh", "-c", pipe]
        measure([*search, Path(folder, "9.g6")])  # Compiles.
        for name, command in commands.items():
            before = children_seconds()
            run = measure(command)
            assert "contextual." in run.output, run.output
            cpu = children_seconds() - before
            print(f"| {name} | {run.seconds:.1f} | {cpu:.1f} | {run.megabytes:.0f} |")


class Until(hg.Monitor):
    """Stops an evolution once the best error, which ends its line of progress, reaches a goal."""

    def __init__(self, goal):
        self.goal = goal

    def progress(self, progress):
        if Fraction(progress.text.split()[-1]) >= self.goal:
            self.stop()


def evolve(_):
    print("| observables | longest context | error | median CPU seconds | slowest of 10 seeds |")
    print("| --: | --: | --: | --: | --: |")
    hg.search_evolve(18, steps=100)  # Compiles.
    for observables, longest, goal in GOALS:
        seconds = []
        for seed in range(10):
            started = time.process_time()
            findings = hg.search_evolve(
                observables, max_context=longest, seed=seed, threads=1, monitor=Until(goal)
            )
            assert findings.found[0].tolerated_error >= goal
            seconds.append(time.process_time() - started)
        figures = f"{median(seconds):.1f} | {max(seconds):.1f}"
        print(f"| {observables} | {longest or 'any'} | {goal} | {figures} |")


def front(arguments):
    if not arguments.certify_only:
        for observables, longest, steps in FRONT_RUNS:
            hg.search_evolve(observables, max_context=longest, steps=steps, store=arguments.store)
            seconds = time.process_time()
            print(f"{observables}, {longest}: {seconds:.0f} CPU seconds in all", flush=True)
    front = hg.load_finds(arguments.store).front
    # Of several finds with one profile, the first is kept.
    finds = {unwrap_find(find).profile: find for find in reversed(front)}
    chosen = {}
    for profile in leading(finds):
        chosen.setdefault((profile.longest_context, profile.observables), finds[profile])
    RECORDS.mkdir(parents=True, exist_ok=True)
    print("| longest context | observables | contexts | qubits | degree | tolerated error |")
    print("| --: | --: | --: | --: | --: | --- |")
    for (longest, observables), find in sorted(chosen.items()):
        name = f"longest-{longest}-observables-{observables}.json"
        with tempfile.TemporaryDirectory() as folder:
            # A certificate that is already there may be about another configuration.
            path = Path(folder, name)
            result = hg.degree(find.configuration, time_limit=1800, save=path)
            assert (result.lower, result.upper) == (find.lower, find.upper)
            (RECORDS / name).write_bytes(path.read_bytes())
        error = f"{find.tolerated_error} ({int(find.tolerated_error * 1000) / 1000:.3f})"
        sizes = f"{longest} | {observables} | {find.contexts} | {find.qubits}"
        print(f"| {sizes} | [{find.lower}](../records/front/{name}) | {error} |", flush=True)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    jobs = {job.__name__: job for job in (scan, evolve, front)}
    parser.add_argument("job", choices=jobs)
    parser.add_argument("--store", default="front.db", help="for front")
    parser.add_argument("--certify-only", action="store_true", help="take the store as it is")
    arguments = parser.parse_args()
    jobs[arguments.job](arguments)


if __name__ == "__main__":
    main()
