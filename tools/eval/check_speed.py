#!/usr/bin/env python3
"""Time CheckPlagiarism over gRPC, one call at a time, on a server that this starts on an index.

The queries are the first 2,000 words of the files in a folder that have as many. It needs protoc,
and the grpc and protobuf modules.
"""

import argparse
import importlib
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

PROTOS = Path(__file__).resolve().parents[2] / "proto"
WORDS = 2000


def queries(folder: Path) -> Iterator[str]:
    for path in sorted(folder.iterdir()):
        text = path.read_text(errors="replace")
        if last := next(islice(re.finditer(r"\w+", text), WORDS - 1, None), None):
            yield text[: last.end()]


def time_calls(address: str, texts: list[str]) -> list[float]:
    """In milliseconds."""
    grpc = importlib.import_module("grpc")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["protoc", "-I", PROTOS, f"--python_out={folder}", *PROTOS.rglob("*.proto")], check=True
        )
        sys.path.insert(0, folder)
        request = importlib.import_module("reprise.v1.plagiarism_pb2").CheckPlagiarismRequest
    times = []
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        call = channel.unary_unary("/reprise.v1.QueryService/CheckPlagiarism", request.SerializeToString)
        for text in texts:
            start = time.perf_counter()
            call(request(document={"text": text}))
            times.append(1000 * (time.perf_counter() - start))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="plain-text files")
    parser.add_argument("index", type=Path)
    parser.add_argument("--count", type=int, default=200, help="the most queries")
    parser.add_argument("--reprise", type=Path, default=Path("build/reprise"), help="the program")
    args = parser.parse_args()

    texts = list(islice(queries(args.folder), args.count))
    with tempfile.NamedTemporaryFile("r") as log:
        command = [args.reprise, "serve", "--db", args.index, "--listen", "127.0.0.1:0"]
        server = subprocess.Popen(command, stderr=log)
        try:
            while not (lines := re.findall(r'.*"grpc".*\n', Path(log.name).read_text())):
                if server.poll() is not None:
                    sys.exit(Path(log.name).read_text())
                time.sleep(0.05)
            times = time_calls(json.loads(lines[0])["address"], texts)
        finally:
            server.terminate()
            server.wait()
    percentiles = statistics.quantiles(times, n=100)
    print(f"{len(times)} queries: median {percentiles[49]:.1f} ms, p99 {percentiles[98]:.1f} ms")


if __name__ == "__main__":
    main()
