"""Both bounds against time on inputs with little symmetry, beside OpenJij and WMaxCDCL.

    python benchmarks/irregular.py FOLDER

FOLDER holds the inputs, as CSV files. The peers are the packages `openjij` and `hermax`. Each
program has the machine for a minute on each input. This writes its table and plot into the docs.
"""

import argparse
import json
import math
import re
import sys
import tempfile
import time
from pathlib import Path

import report
from process import HYPERGRAMS, measure

import hypergrams

SECONDS = 60
DEFAULT_SECONDS = 10
MAXSAT_CONTEXTS = 400  # WMaxCDCL gives no bound until it ends, so it is run only where it might.
HERE = Path(__file__).parent
RESULTS = HERE / "irregular.json"


class PrintBounds(hypergrams.Monitor):
    def progress(self, progress):
        if progress.upper != math.inf:
            print("lower", progress.lower, "upper", progress.upper, flush=True)


def solve(path, certificate):
    """Our own run, in a process of its own."""
    options = {"time_limit": SECONDS, "seed": 1, "certificate": certificate}
    result = hypergrams.degree(path, monitor=PrintBounds(), **options)
    print("lower", result.lower, "upper", result.upper, flush=True)


def trace(command, limit=None, degree=None):
    """Each bound with the time at which it was first printed. Reaching `degree` ends the run."""
    started, bounds = time.perf_counter(), {"lower": [], "upper": []}

    def note(line):
        for side, text in re.findall(r"(lower|upper) (\d+)", line):
            value, earlier = int(text), bounds[side]
            if not earlier or (value - earlier[-1][1]) * (1 if side == "lower" else -1) > 0:
                earlier.append((round(time.perf_counter() - started, 2), value))
        return bool(bounds["upper"]) and bounds["upper"][-1][1] == degree

    run = measure(command, limit=limit, enough=note)
    if not bounds["upper"] and run.seconds < SECONDS:
        raise RuntimeError(f"{command} gave no bound:\n{run.output}")
    return bounds | {"seconds": round(run.seconds, 1), "megabytes": round(run.megabytes)}


def measure_input(path, certificate):
    certificate.unlink(missing_ok=True)
    ours = trace([sys.executable, __file__, path, "--solve", certificate])
    check = measure([*HYPERGRAMS, "verify", certificate, path])
    assert check.output.startswith("Valid"), check.output
    lower, upper = ours["lower"][-1][1], ours["upper"][-1][1]
    facts, peer = hypergrams.info(path), [sys.executable, HERE / "solvers.py"]
    row = {
        "input": path.stem,
        "observables": facts.observables,
        "contexts": facts.contexts,
        "hypergrams": ours,
        "certificate megabytes": round(certificate.stat().st_size / 1e6, 1),
        "verify seconds": round(check.seconds, 1),
        "verify megabytes": round(check.megabytes),
        "OpenJij": trace([*peer, "openjij", path], SECONDS + 2, upper if lower == upper else None),
    }
    if facts.contexts <= MAXSAT_CONTEXTS:
        row["WMaxCDCL"] = trace([*peer, "wmaxcdcl", path], SECONDS)
    return row


def interval(run, seconds=math.inf):
    lower, upper = ([v for t, v in run[side] if t <= seconds][-1] for side in ("lower", "upper"))
    return f"**{lower}**" if lower == upper else f"{lower} to {upper}"


def table(rows):
    yield [
        "input",
        "observables",
        f"after {DEFAULT_SECONDS} s",
        f"after {SECONDS} s",
        "MB",
        "OpenJij",
    ]
    for row in rows:
        ours = row["hypergrams"]
        last = interval(ours)
        if last.startswith("*"):
            last += f" in {max(ours['lower'][-1][0], ours['upper'][-1][0]):.1f} s"
        bounds = interval(ours, DEFAULT_SECONDS), last
        peer = row["OpenJij"]["upper"][-1][1]
        yield [f"`{row['input']}`", row["observables"], *bounds, ours["megabytes"], peer]


def plot(rows, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 2 * math.ceil(len(rows) / 3)), layout="constrained")
    grid = figure.subplots(math.ceil(len(rows) / 3), 3, sharex=True, squeeze=False)
    curves = [
        ("hypergrams", "upper", "#0b5394", "-"),
        ("hypergrams", "lower", "#38761d", "-"),
        ("OpenJij", "upper", "#b45f06", "--"),
    ]
    for axes, row in zip(grid.flat, rows, strict=False):
        for program, side, colour, style in curves:
            times, values = zip(*row[program][side], strict=True)
            ends = [*times, max(SECONDS, times[-1])], [*values, values[-1]]
            axes.step(*ends, style, where="post", color=colour, label=f"{program}, {side} bound")
        for point in row.get("WMaxCDCL", {}).get("upper", []):
            axes.plot(*point, "k*", label="WMaxCDCL, proved")
        best = row["hypergrams"]["upper"][-1][1]
        axes.set(title=row["input"], xscale="log", xlim=(0.2, 80), ylim=(0, 1.25 * best))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(color="0.9")
    labelled = {line.get_label(): line for axes in grid.flat for line in axes.lines}
    figure.legend(labelled.values(), labelled, loc="outside upper center", ncols=4, frameon=False)
    figure.supxlabel("seconds since the process began")
    figure.supylabel("violated contexts")
    report.save_svg(figure, path)


def write(rows):
    RESULTS.write_text("[\n" + ",\n".join(json.dumps(r, separators=",:") for r in rows) + "\n]\n")
    report.replace_table("irregular", table(rows))
    plot(rows, report.DOCS / "images" / "bounds-against-time.svg")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--solve", metavar="CERTIFICATE", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        solve(options.folder, options.solve)
        return
    paths = sorted(options.folder.glob("*.csv"), key=lambda path: path.stat().st_size)
    # Compile before anything is timed.
    for path in paths[len(paths) // 2], paths[-1]:
        measure([*HYPERGRAMS, "degree", path, "--time-limit", 5])
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for path in paths:
            rows.append(measure_input(path, Path(folder) / "certificate.json"))
            print(*list(table(rows))[-1], flush=True)
            write(rows)


if __name__ == "__main__":
    main()
