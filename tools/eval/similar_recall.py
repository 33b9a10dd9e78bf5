#!/usr/bin/env python3
"""Score `reprise similar` on a corpus against its exact pairs.

CORPUS is JSON Lines. PAIRS has a line {"a", "b", "jaccard"} for every pair that reaches the lowest
threshold. The exit status is 1 on a false pair, a wrong score, or recall below 0.995 (1 at threshold 1).
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

Pairs = dict[tuple[str, str], float]


def found_pairs(program: Path, corpus: Path, db: str, threshold: float) -> Pairs:
    flags = ["--db", db, "--threshold", str(threshold), "--limit", "0", "--format", "json"]
    lines = map(json.loads, subprocess.check_output([program, "similar", corpus, *flags]).splitlines())
    return {
        (line["query"], match["id"]): match["jaccard"]
        for line in lines
        for match in line["matches"]
        if match["id"] != line["query"]
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("pairs", type=Path)
    parser.add_argument("--thresholds", type=float, nargs="+", default=[0.5, 0.8, 1.0])
    parser.add_argument("--seed", default="1")
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[2] / "build/reprise")
    args = parser.parse_args()
    exact: Pairs = {}
    for row in map(json.loads, args.pairs.read_text().splitlines()):
        exact[row["a"], row["b"]] = exact[row["b"], row["a"]] = row["jaccard"]

    passed = True
    with tempfile.TemporaryDirectory() as db:
        subprocess.run([args.program, "index", args.corpus, "--db", db, "--seed", args.seed], check=True)
        for threshold in args.thresholds:
            due = {pair: score for pair, score in exact.items() if score >= threshold}
            found = found_pairs(args.program, args.corpus, db, threshold)
            wrong = sum(abs(score - due.get(pair, -1)) > 1e-9 for pair, score in found.items())
            recall = len(due.keys() & found.keys()) / len(due) if due else 1.0
            print(f"threshold {threshold}: {len(due) // 2} pairs, recall {recall:.4f}, {wrong} wrong")
            passed &= wrong == 0 and recall >= (1 if threshold == 1 else 0.995)
    raise SystemExit(0 if passed else 1)


if __name__ == "__main__":
    main()
