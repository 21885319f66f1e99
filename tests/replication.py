"""Reruns the bundled papers and compares us with the independent figures: replication.py PROGRAM

Any further arguments, such as seed=2, go to each `replicate` command.
"""

import json
import re
import subprocess
import sys

PAPERS = ("nielsen2005", "sena2006", "reisen2000", "jeas2022")
PARAMETRIC = ("eml", "mpl", "cml", "fml")
TARGETS = {"determined": 0.99, "optimiser-dependent": 0.90}


def kind(row):
    """Whether a figure depends on where an optimiser starts and stops."""
    name, *options = re.split(r"[(,=)]", row["method"])
    orders = sum(key in options for key in ("p", "q"))
    dependent = "iterate" in options or orders >= (1 if name in PARAMETRIC else 2)
    return "optimiser-dependent" if dependent else "determined"


def agrees(row):
    return row["z_independent"] is not None and abs(row["z_independent"]) <= 4


def share(rows, wanted):
    """How many figures of that kind agree, and how many there are."""
    chosen = [row for row in rows if kind(row) == wanted]
    return sum(map(agrees, chosen)), len(chosen)


def summary(name, rows):
    cells = []
    for wanted in TARGETS:
        within, count = share(rows, wanted)
        cells.append(f"{within}/{count} {100 * within / count:5.1f}%" if count else "-")
    return f"{name:12} {cells[0]:>20} {cells[1]:>20}"


def main():
    papers = {}
    for paper in PAPERS:
        command = [sys.argv[1], "--format", "json", "-e", " ".join(["replicate", paper, *sys.argv[2:]])]
        papers[paper] = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        for row in papers[paper]:
            if not agrees(row):
                design = " ".join(f"{key}={row[key]}" for key in ("table", "n", "d", "ar", "ma", "errors"))
                what = " ".join(row[key] for key in ("method", "parameter", "statistic"))
                print(f"miss: {paper} {design} {what}: {row['value']} for {row['independent']}", flush=True)
    everything = [row for rows in papers.values() for row in rows]
    print("\nWithin four standard errors of the independent figure:")
    print(f"{'':12}", *(f"{wanted:>20}" for wanted in TARGETS))
    for name, rows in {**papers, "all": everything}.items():
        print(summary(name, rows))
    print(f"{'target':12}", *(f"{target:20.1%}" for target in TARGETS.values()))
    shares = {wanted: share(everything, wanted) for wanted in TARGETS}
    return int(any(within < TARGETS[wanted] * count for wanted, (within, count) in shares.items()))


if __name__ == "__main__":
    sys.exit(main())
