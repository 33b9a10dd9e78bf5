"""Deduplicate a generated corpus with one peer from PyPI: peers.py PEER CORPUS OUTPUT THRESHOLD THREADS.

Writes the kept lines to OUTPUT, and prints the seconds of the run that went into reading and tokenising.
"""

import itertools
import mmap
import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import orjson
from numpy.typing import NDArray

SHINGLE = 5
SLOTS = 128
BANDS = 16
PIECE_BYTES = 1 << 19
FOLD = bytes(c if c > 127 or chr(c).isalnum() else 32 for c in range(256)).lower()

Array: TypeAlias = NDArray[Any]
Outcome = tuple[set[int], float]  # The lines to drop, and the seconds of tokenising.

inherited: dict[str, Any] = {}  # What forked workers share with their parent.


@dataclass(frozen=True)
class Job:
    corpus: Path
    output: Path
    threshold: float
    threads: int

    def pieces(self, size: int = PIECE_BYTES) -> list[tuple[int, int]]:
        """Byte ranges of whole lines."""
        total = self.corpus.stat().st_size
        cuts = [0]
        with self.corpus.open("rb") as file:
            while cuts[-1] < total:
                file.seek(cuts[-1] + size)
                cuts.append(min(total, file.tell() + len(file.readline())))
        return list(itertools.pairwise(cuts))

    def read(self, piece: tuple[int, int]) -> bytes:
        with self.corpus.open("rb") as file:
            return os.pread(file.fileno(), piece[1] - piece[0], piece[0])

    def texts(self, piece: tuple[int, int]) -> list[str]:
        return [orjson.loads(line)["text"] for line in self.read(piece).split(b"\n")[:-1]]

    def map(self, function: Callable[[Any], Any], items: list[Any]) -> Iterator[Any]:
        with multiprocessing.get_context("fork").Pool(self.threads) as pool:
            yield from pool.imap(function, items)

    def write_without(self, dropped: set[int]) -> None:
        with self.corpus.open("rb", 1 << 20) as lines, self.output.open("wb", 1 << 20) as output:
            output.writelines(line for number, line in enumerate(lines) if number not in dropped)


def words(text: str) -> list[bytes]:
    """Reprise's words, for the generator's English, in which the dash is the only mark beyond ASCII."""
    return text.replace("—", " ").encode().translate(FOLD).split()


def hash_piece(job: Job, piece: tuple[int, int]) -> tuple[Array, Array]:
    """Puts a piece's shingle hashes into shared memory, and returns where each text's start and end."""
    rows = []
    for text in job.texts(piece):
        split = words(text)
        rows.append(np.fromiter(map(hash, split), np.int64, len(split)))
    sizes = np.array([len(row) for row in rows])
    hashes = np.concatenate([*rows, np.zeros(SHINGLE - 1, np.int64)]).view(np.uint64)
    rolled = hashes[: 1 - SHINGLE].copy()
    whole = np.ones(len(rolled), bool)
    for i in range(1, SHINGLE):
        rolled *= np.uint64(0x9E3779B97F4A7C15)
        rolled += hashes[i : i + len(rolled)]
        whole[np.cumsum(sizes) - i] = False
    rolled = rolled[whole]
    with inherited["used"].get_lock():
        start = inherited["used"].value
        inherited["used"].value += len(rolled)
    inherited["hashes"][start : start + len(rolled)] = rolled
    sizes -= SHINGLE - 1
    ends = start + np.cumsum(sizes)
    return ends - sizes, ends


class Hashed:
    """All shingles as one flat array of hashes, which is the quickest input that these peers take.

    Pieces lie in it in the order in which they were finished; line n is row `row_of[n]`.
    """

    def __init__(self, job: Job) -> None:
        began = time.perf_counter()
        memory = mmap.mmap(-1, job.corpus.stat().st_size // 2 * 8)  # A word takes two bytes or more.
        inherited["hashes"] = np.frombuffer(memory, np.uint64)
        inherited["used"] = multiprocessing.Value("q", 0)
        pieces = list(job.map(partial(hash_piece, job), job.pieces()))
        self.starts, self.ends = map(np.concatenate, zip(*pieces, strict=True))
        self.hashes = inherited["hashes"][: inherited["used"].value]
        self.offsets = np.append(np.sort(self.starts), len(self.hashes)).astype(np.uint64)
        self.row_of = np.argsort(np.argsort(self.starts))
        self.seconds = time.perf_counter() - began

    def line(self, number: int) -> Array:
        return np.asarray(self.hashes[self.starts[number] : self.ends[number]])


def keep_first(job: Job, lines: Array, sketches: Array) -> set[int]:
    """Peers flag both members of a pair. This drops the later one, if the estimate reaches the threshold."""
    factors = np.random.default_rng(1).integers(1, 1 << 63, (BANDS, SLOTS // BANDS), np.uint64)
    all_keys = (sketches.astype(np.uint64).reshape(-1, *factors.shape) * factors).sum(axis=2).tolist()
    kept: dict[int, list[int]] = {}
    dropped = set()
    for row, keys in enumerate(all_keys):
        others = {other for key in keys if key in kept for other in kept[key]}
        if any(np.count_nonzero(sketches[row] == sketches[o]) >= job.threshold * SLOTS for o in others):
            dropped.add(int(lines[row]))
        else:
            for key in keys:
                kept.setdefault(key, []).append(row)
    return dropped


def run_rensa(job: Job, rho: bool = False) -> Outcome:
    os.environ["RAYON_NUM_THREADS"] = str(job.threads)
    from rensa import RMinHash, RMinHashLSH

    hashed = Hashed(job)
    full = RMinHash.digest_matrix_from_flat_token_hashes
    sketch = RMinHash.digest_matrix_from_flat_token_hashes_rho if rho else full
    matrix = sketch(hashed.hashes, hashed.offsets, SLOTS, 1)
    flags = RMinHashLSH(job.threshold, SLOTS, BANDS).query_duplicate_flags_matrix_one_shot(matrix)
    lines = np.flatnonzero(np.array(flags)[hashed.row_of])
    offsets = np.append(0, np.cumsum((hashed.ends - hashed.starts)[lines])).astype(np.uint64)
    flagged = full(np.concatenate([hashed.line(line) for line in lines]), offsets, SLOTS, 1)
    return keep_first(job, lines, np.array(flagged.to_rows(), np.uint32)), hashed.seconds


def run_fastsketch(job: Job) -> Outcome:
    from FastSketchLSH import LSH, FastSimilaritySketch

    hashed = Hashed(job)
    sketcher = FastSimilaritySketch(size=SLOTS)
    matrix = sketcher.batch_csr(hashed.hashes, hashed.offsets, prehashed=True, num_threads=job.threads)
    flags = LSH(SLOTS, BANDS, num_threads=job.threads).insert_and_query_duplicates(matrix)
    lines = np.flatnonzero(flags[hashed.row_of])
    return keep_first(job, lines, matrix[hashed.row_of[lines]]), hashed.seconds


def datasketch_strings(job: Job, piece: tuple[int, int]) -> tuple[list[Any], float]:
    from datasketch import LeanMinHash, MinHash

    began = time.perf_counter()
    sets = [
        list(map(b" ".join, zip(*(split[i:] for i in range(SHINGLE)), strict=False)))
        for split in map(words, job.texts(piece))
    ]
    seconds = time.perf_counter() - began
    return [LeanMinHash(sketch) for sketch in MinHash.generator(sets, num_perm=SLOTS)], seconds


def datasketch_hashes(lines: range) -> tuple[list[Any], float]:
    from datasketch import LeanMinHash, MinHash

    sets = ((inherited["hashed"].line(line) >> np.uint64(32)).tolist() for line in lines)
    return [LeanMinHash(sketch) for sketch in MinHash.generator(sets, num_perm=SLOTS, hashfunc=int)], 0


def run_datasketch(job: Job, prehashed: bool = False) -> Outcome:
    from datasketch import MinHashLSH

    tokenising = 0.0
    if prehashed:
        hashed = inherited["hashed"] = Hashed(job)
        tokenising = hashed.seconds
        lines = range(len(hashed.starts))
        batches = job.map(datasketch_hashes, [lines[start : start + 500] for start in lines[::500]])
    else:
        batches = job.map(partial(datasketch_strings, job), job.pieces())
    index = MinHashLSH(num_perm=SLOTS, params=(BANDS, SLOTS // BANDS))
    sketches: list[Any] = []
    dropped = set()
    for batch, seconds in batches:
        tokenising += seconds / job.threads
        for line, sketch in enumerate(batch, len(sketches)):
            sketches.append(sketch)
            if any(sketch.jaccard(sketches[other]) >= job.threshold for other in index.query(sketch)):
                dropped.add(line)
            else:
                index.insert(line, sketch, check_duplication=False)
    return dropped, tokenising


def run_datatrove(job: Job) -> Outcome:
    """Its first three stages. The fourth only filters, which `Job.write_without` does more quickly."""
    from datatrove.executor import LocalPipelineExecutor
    from datatrove.pipeline.dedup import minhash
    from datatrove.pipeline.readers import JsonlReader
    from datatrove.utils.text import TextNormConfig
    from datatrove.utils.word_tokenizers import WordTokenizer

    class Tokenizer(WordTokenizer):  # type: ignore[misc]
        sent_tokenize = span_tokenize = None

        def word_tokenize(self, text: str) -> list[str]:
            return text.replace("—", " ").encode().translate(FOLD).decode().split()

    class Signature(minhash.MinhashDedupSignature):  # type: ignore[misc]
        seconds = 0.0

        def get_shingles(self, text: str) -> Any:
            began = time.perf_counter()
            shingles = super().get_shingles(text)
            self.seconds += time.perf_counter() - began
            return shingles

        def run(self, data: Any, rank: int = 0, world_size: int = 1) -> None:
            super().run(data, rank, world_size)
            (work / f"{rank}.seconds").write_text(str(self.seconds))

    def execute(name: str, steps: list[Any], tasks: int) -> None:
        logs = str(work / name)
        LocalPipelineExecutor(steps, tasks, job.threads, logging_dir=logs, start_method="fork").run()

    plain = TextNormConfig(False, False, False, False, False)
    config = minhash.MinhashConfig(SHINGLE, BANDS, SLOTS // BANDS, norm_config=plain)
    with tempfile.TemporaryDirectory(dir=job.output.parent) as folder:
        work = Path(folder)
        shards, signatures, buckets, remove = (str(work / name) for name in "abcd")
        os.mkdir(shards)
        first_lines = [0]
        for rank, piece in enumerate(job.pieces(job.corpus.stat().st_size // job.threads)):
            content = job.read(piece)
            Path(shards, f"{rank:05}.jsonl").write_bytes(content)
            first_lines.append(first_lines[-1] + content.count(b"\n"))
        execute("sign", [JsonlReader(shards), Signature(signatures, config, Tokenizer())], job.threads)
        execute("bucket", [minhash.MinhashDedupBuckets(signatures, buckets, config=config)], BANDS)
        execute("cluster", [minhash.MinhashDedupCluster(buckets, remove, config)], 1)
        dropped = {
            first_lines[int(path.stem)] + line
            for path in Path(remove).glob("*.remove")
            for line in np.fromfile(path, "<u4").tolist()
        }
        return dropped, sum(float(path.read_text()) for path in work.glob("*.seconds")) / job.threads


PEERS: dict[str, Callable[[Job], Outcome]] = {
    "rensa": run_rensa,
    "rensa-rho": partial(run_rensa, rho=True),
    "FastSketchLSH": run_fastsketch,
    "datasketch-prehashed": partial(run_datasketch, prehashed=True),
    "datasketch": run_datasketch,
    "datatrove": run_datatrove,
}


def main() -> None:
    peer, corpus, output, threshold, threads = sys.argv[1:]
    job = Job(Path(corpus), Path(output), float(threshold), int(threads))
    dropped, tokenising = PEERS[peer](job)
    job.write_without(dropped)
    print(tokenising)


if __name__ == "__main__":
    main()
