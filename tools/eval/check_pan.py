#!/usr/bin/env python3
"""Score `reprise check` on a PAN text-alignment corpus whose sources are in an index.

For each kind of case it prints the share of the true sources that are reported, and plagdet over
the labelled pairs beside that of `reprise compare`. Other sources are not judged: the corpus has
true matches that it does not label.
"""

import argparse
import json
import subprocess
from collections.abc import Sequence
from pathlib import Path

from align_pan import Pair, describe, run_kind
from compare_pairs import Passage

Found = dict[tuple[str, str], list[Passage]]


def check(reprise: Path, index: Path, queries: Sequence[Path]) -> Found:
    """The passages of each pair of a query and a source, by the names of their files."""
    command = [str(reprise), "check", *map(str, queries), "--db", str(index), "--format", "json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return {
        (Path(result["query"]).name, Path(source["id"]).name): [
            Passage(range(p["query_start"], p["query_end"]), range(p["source_start"], p["source_end"]))
            for p in source["passages"]
        ]
        for result in map(json.loads, output.splitlines())
        for source in result["sources"]
    }


def share_reported(pairs: Sequence[Pair]) -> float:
    true = [pair for pair in pairs if pair.cases]
    return sum(bool(pair.found) for pair in true) / len(true)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the corpus, with susp/, src/ and a folder for each kind")
    parser.add_argument("index", type=Path, help="an index that holds src/")
    parser.add_argument("--reprise", type=Path, default=Path("build/reprise"), help="the program")
    args = parser.parse_args()

    found = check(args.reprise, args.index, sorted((args.data / "susp").iterdir()))
    checked: dict[str, list[Pair]] = {}
    compared: dict[str, list[Pair]] = {}
    for folder in sorted(args.data.glob("0*")):
        names = map(str.split, (folder / "pairs").read_text().splitlines())
        compared[folder.name] = run_kind(args.reprise, folder)
        checked[folder.name] = [
            pair._replace(found=found.get((query, source), []))
            for pair, (query, source) in zip(compared[folder.name], names, strict=True)
        ]
    for kinds in (checked, compared):
        kinds["all"] = [pair for pairs in kinds.values() for pair in pairs]
    for name in checked:
        for command, pairs in {"check": checked[name], "compare": compared[name]}.items():
            reported = f"reported {share_reported(pairs):.3f} " if any(p.cases for p in pairs) else ""
            print(f"{name:28}{command:9}{reported}{describe(pairs)}")


if __name__ == "__main__":
    main()
