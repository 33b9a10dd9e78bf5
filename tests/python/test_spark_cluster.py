"""spark-submit on a standalone master with two workers, one of which loses its executor."""

import contextlib
import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pyspark
import pytest
from corpora import chain, near_copies, verdicts_of_program
from harness import prose, wait_until
from small_spark import ENVIRONMENT, SETTINGS

SPARK_HOME = Path(pyspark.__file__).parent


class Cluster:
    """Its processes are on loopback, and each leads a group that is killed at the end."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = {}
        self.environment = os.environ | ENVIRONMENT
        self.environment |= {"SPARK_HOME": str(SPARK_HOME), "SPARK_LOCAL_DIRS": str(folder)}
        self.environment["SPARK_MASTER_OPTS"] = "-Dspark.master.rest.enabled=false"

    def start(self, name, tool, *arguments):
        with (self.folder / f"{name}.log").open("w") as log, (self.folder / f"{name}.out").open("w") as out:
            command = ["bash", SPARK_HOME / "bin" / tool, *map(str, arguments)]
            self.processes[name] = subprocess.Popen(
                command, cwd=self.folder, env=self.environment, stdout=out, stderr=log, start_new_session=True
            )
        return self.processes[name]

    def start_daemon(self, name, kind, *arguments):
        ports = ["--host", "127.0.0.1", "--port", 0, "--webui-port", 0]
        self.start(name, "spark-class", f"org.apache.spark.deploy.{kind}", *ports, *arguments)

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def wait(self, name, condition):
        """The first true value of `condition()`, while the process lives."""

        def reached():
            assert self.processes[name].poll() is None, self.log(name)[-5000:]
            return condition()

        return wait_until(reached, seconds=600)

    def executors_of(self, worker):
        threads = Path(f"/proc/{self.processes[worker].pid}/task").iterdir()
        children = [int(child) for thread in threads for child in (thread / "children").read_text().split()]
        return [
            child for child in children if b"ExecutorBackend" in Path(f"/proc/{child}/cmdline").read_bytes()
        ]

    def stop(self):
        for process in self.processes.values():
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    cluster.stop()


def test_the_result_is_the_same_when_an_executor_is_killed(cluster, reprise, tmp_path):
    texts = [*map(prose, range(150)), *chain(200), *near_copies(12), "", *chain(30), *map(prose, range(20))]
    expected = verdicts_of_program(reprise, texts, "--output", "kept.jsonl")
    cluster.start_daemon("master", "master.Master")
    master = cluster.wait("master", lambda: re.search(r"spark://127\.0\.0\.1:\d+", cluster.log("master")))[0]
    for name in ("worker1", "worker2"):
        cluster.start_daemon(
            name, "worker.Worker", "--cores", 1, "--memory", "1g", "-d", tmp_path / name, master
        )

    # Without broadcasts, every join has shuffle files to lose.
    settings = SETTINGS | {"spark.sql.shuffle.partitions": 2}
    settings |= {"spark.sql.autoBroadcastJoinThreshold": -1, "spark.shuffle.io.maxRetries": 0}
    flags = [flag for name, value in settings.items() for flag in ("--conf", f"{name}={value}")]
    script = subprocess.check_output(["reprise-spark-job"], env=cluster.environment, text=True).strip()
    arguments = ["expected.jsonl", "--work-dir", "work", "--output", "kept", "--duplicates", "dropped"]
    driver = cluster.start("driver", "spark-submit", "--master", master, *flags, script, *arguments)

    cluster.wait("driver", lambda: list(tmp_path.glob("work/*/*-matches")))
    assert len(cluster.executors_of("worker2")) == 1
    (executor,) = cluster.executors_of("worker1")
    os.kill(executor, signal.SIGKILL)

    assert driver.wait(timeout=900) == 0, cluster.log("driver")[-5000:]
    assert "Lost executor" in cluster.log("driver")
    # spark-submit sends Python's warnings to standard output too.
    summary = json.loads((tmp_path / "driver.out").read_text().splitlines()[-1])
    assert summary["dropped"] == len(expected)
    dropped = [json.loads(line) for part in tmp_path.glob("dropped/part-*") for line in part.open()]
    assert (
        sorted((int(line["id"]), int(line["duplicate_of"]), line["jaccard"]) for line in dropped) == expected
    )
    kept = [line for part in tmp_path.glob("kept/part-*") for line in part.open()]
    assert sorted(kept) == sorted((tmp_path / "kept.jsonl").open())
    assert list((tmp_path / "work").iterdir()) == []
