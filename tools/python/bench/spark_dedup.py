"""Times the Spark job, or Spark ML's MinHashLSH, on corpora from tools/bench/generate.

Each run reads JSON Lines and writes the kept lines. The session has started before the clock does.
A run prints one line of JSON. Recall is the share that is gone of what the exact rule drops.
"""

import argparse
import functools
import json
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from pyspark.ml.feature import HashingTF, MinHashLSH, NGram, RegexTokenizer
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from reprise_text.spark import job

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))

from truth import find_truth, heads  # noqa: E402

THRESHOLD = 0.8

truth_of = functools.cache(find_truth)


def run_reprise(spark: SparkSession, corpus: Path, output: Path) -> None:
    job.run(spark, job.parse([str(corpus), "--output", str(output), "--work-dir", f"{output}.work"]))


def run_min_hash_lsh(spark: SparkSession, corpus: Path, output: Path, tables: int) -> None:
    """As Spark's guide has it, with the features cached. The later document of each pair is dropped."""
    record = F.from_json("value", "id string, text string")
    lines = spark.read.text(str(corpus)).select(
        "value", record["id"].substr(5, 20).cast("long").alias("number")
    )
    frame = lines.select("number", record["text"].alias("text"))
    frame = RegexTokenizer(inputCol="text", outputCol="words", pattern="[^\\p{L}\\p{N}]+").transform(frame)
    frame = NGram(n=5, inputCol="words", outputCol="shingles").transform(frame)
    frame = HashingTF(inputCol="shingles", outputCol="features", numFeatures=1 << 30, binary=True).transform(
        frame
    )
    frame = frame.select("number", "features")
    model = MinHashLSH(inputCol="features", outputCol="hashes", numHashTables=tables, seed=1).fit(frame)
    hashed = model.transform(frame).cache()
    pairs = model.approxSimilarityJoin(hashed, hashed, 1 - THRESHOLD + 1e-9)
    dropped = pairs.where("datasetA.number < datasetB.number").select("datasetB.number")
    lines.join(dropped, "number", "anti").select("value").write.text(str(output))
    hashed.unpersist()


def shuffled_bytes(spark: SparkSession) -> int:
    context: Any = spark.sparkContext
    context._jsc.sc().listenerBus().waitUntilEmpty()
    return int(context._jsc.sc().statusStore().executorList(True).head().totalShuffleWrite())


def measure(spark: SparkSession, tool: str, corpus: Path) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        output, joined = Path(folder, "kept"), Path(folder, "kept.jsonl")
        shuffled, start = shuffled_bytes(spark), time.monotonic()
        if tool == "reprise":
            run_reprise(spark, corpus, output)
        else:
            run_min_hash_lsh(spark, corpus, output, int(tool.removeprefix("lsh")))
        seconds, shuffled = time.monotonic() - start, shuffled_bytes(spark) - shuffled
        joined.write_bytes(b"".join(part.read_bytes() for part in output.glob("part-*")))
        truth, kept = truth_of(corpus, THRESHOLD), len(heads(joined))
        recall, precision = truth.score(joined)
    return {
        "tool": tool,
        "corpus": corpus.name,
        "documents": truth.documents,
        "kept": kept,
        "seconds": round(seconds, 1),
        "recall": round(recall, 4),
        "precision": round(precision, 4),
        "shuffle_bytes_per_document": shuffled // truth.documents,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "steps", nargs="+", help="reprise:FILE, lshN:FILE for N hash tables, or a setting spark.NAME=VALUE"
    )
    parser.add_argument("--cores", type=int, default=2)
    options = parser.parse_args()
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    settings: dict[str, Any] = {
        "spark.driver.memory": "4g",
        "spark.ui.enabled": "false",
        "spark.ui.liveUpdate.period": "0",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": 2 * options.cores,
    }
    with SparkSession.builder.master(f"local[{options.cores}]").config(map=settings).getOrCreate() as spark:
        for step in options.steps:
            if step.startswith("spark."):
                spark.conf.set(*step.split("=", 1))
            else:
                tool, corpus = step.split(":", 1)
                print(json.dumps(measure(spark, tool, Path(corpus).resolve())), flush=True)


if __name__ == "__main__":
    main()
