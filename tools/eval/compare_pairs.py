"""Runs `reprise compare` on many pairs of texts, for the scripts that score the aligner."""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Passage(NamedTuple):
    query: range
    source: range


def parse_arguments(description: str | None, data: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help=data)
    parser.add_argument("--reprise", type=Path, default=Path("build/reprise"), help="the program")
    return parser.parse_args()


def compare_files(reprise: Path, pairs: Path, queries: Path, sources: Path) -> list[list[Passage]]:
    """The passages of each pair that the file `pairs` names, in its order."""
    command = [str(reprise), "compare", "--pairs", str(pairs), "--format", "json"]
    command += ["--query-dir", str(queries), "--source-dir", str(sources)]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return [
        [
            Passage(range(p["query_start"], p["query_end"]), range(p["source_start"], p["source_end"]))
            for p in json.loads(line)["passages"]
        ]
        for line in output.splitlines()
    ]


def compare_texts(reprise: Path, pairs: Sequence[tuple[bytes, bytes]]) -> list[list[Passage]]:
    """The passages of each pair of a query and a source, given as the contents of their files."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for i, (query, source) in enumerate(pairs):
            (folder / f"q{i}.txt").write_bytes(query)
            (folder / f"s{i}.txt").write_bytes(source)
        (folder / "pairs").write_text("".join(f"q{i}.txt s{i}.txt\n" for i in range(len(pairs))))
        return compare_files(reprise, folder / "pairs", folder, folder)


def common(a: range, b: range) -> range:
    return range(max(a.start, b.start), min(a.stop, b.stop))


def touching(passage: Passage, others: Sequence[Passage]) -> list[Passage]:
    """The parts of `passage` that each of `others` overlaps in both texts."""
    parts = (Passage(*map(common, passage, other)) for other in others)
    return [part for part in parts if part.query and part.source]


def coverage(passage: Passage, others: Sequence[Passage]) -> float:
    """The share of the characters of `passage`, in both texts, that `others` cover."""
    parts = touching(passage, others)
    covered = sum(len({i for part in parts for i in part[side]}) for side in (0, 1))
    return covered / (len(passage.query) + len(passage.source))
