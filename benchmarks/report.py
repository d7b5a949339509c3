"""The tables and the plot of docs/benchmarks.md, from what compare.py measured."""

import re
from pathlib import Path
from statistics import median

DOCS = Path(__file__).parent.parent / "docs"


def seconds(runs):
    return median(run["seconds"] for run in runs)


def cell(runs):
    reached = sum(run["reached"] for run in runs)
    if reached:
        misses = f" ({reached} of {len(runs)} runs)" * (reached < len(runs))
        return f"{seconds(runs):.2f} s{misses}"
    upper = runs[0]["upper"]
    return f"not in {seconds(runs):.0f} s" + (f" (at {upper})" if upper is not None else "")


def memory(runs):
    return f"{max(run['megabytes'] for run in runs)} MB"


def search_table(rows):
    yield ["input", "target", "hypergrams", "memory", "Qontextium", "memory"]
    for row in rows:
        ours, theirs = row["runs"]["hypergrams"], row["runs"].get("Qontextium")
        peer = [cell(theirs), memory(theirs)] if theirs else ["not run", ""]
        yield [f"`{row['input']}`", row["target"], cell(ours), memory(ours), *peer]


def proof_table(rows):
    yield ["input", "degree", *rows[0]["runs"]]
    for row in rows:
        yield [f"`{row['input']}`", row["target"], *map(cell, row["runs"].values())]


def subset_table(rows):
    yield ["input", *rows[0]["runs"]]
    for row in rows:
        yield [row["input"], *(runs[0]["upper"] or "none" for runs in row["runs"].values())]


def markdown(table):
    head, *body = table
    lines = [head, ["---", *["--:"] * (len(head) - 1)], *body]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def plot(rows, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.6), layout="constrained")
    axes = figure.subplots()
    for program, colour, marker in [("hypergrams", "#0b5394", "o"), ("Qontextium", "#b45f06", "s")]:
        for reached in (True, False):
            points = [
                (run["seconds"], y)
                for y, row in enumerate(rows)
                for run in row["runs"].get(program, [])
                if run["reached"] == reached
            ]
            if points:
                style = {"marker": marker, "color": colour, "alpha": 0.6, "label": program}
                if not reached:
                    label = f"{program}, stopped short of the target"
                    style = {"marker": ">", "edgecolor": colour, "color": "white", "label": label}
                axes.scatter(*zip(*points, strict=True), zorder=2, **style)
    axes.set_yticks(range(len(rows)), [row["input"] for row in rows])
    axes.set(xscale="log", xlabel="seconds to the target, whole process, one mark for each run")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.invert_yaxis()
    axes.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    save_svg(figure, path)


def save_svg(figure, path):
    """With no date or random names, so that the same plot gives the same file."""
    import matplotlib as mpl

    with mpl.rc_context({"svg.hashsalt": "", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def replace_table(name, table):
    page = DOCS / "benchmarks.md"
    block = rf"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)"
    page.write_text(re.sub(block, markdown(table), page.read_text(), count=1, flags=re.DOTALL))


def write(results):
    tables = {"search": search_table, "proof": proof_table, "subset": subset_table}
    for name, result in results.items():
        replace_table(name, tables[name](result["rows"]))
    if "search" in results:
        plot(results["search"]["rows"], DOCS / "images" / "time-to-target.svg")
