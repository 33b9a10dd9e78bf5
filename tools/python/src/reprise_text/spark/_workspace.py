"""The folder in which a run keeps its tables."""

import itertools
import uuid
from typing import Any

from pyspark.sql import DataFrame, SparkSession


def hadoop_path(spark: SparkSession, path: str) -> tuple[Any, Any]:
    """The file system that holds `path`, and the path as it takes it."""
    context: Any = spark.sparkContext
    parsed = context._jvm.org.apache.hadoop.fs.Path(path)
    system = parsed.getFileSystem(context._jsc.hadoopConfiguration())
    return system, system.makeQualified(parsed)


class Workspace:
    """A new folder below `parent`, which every executor can reach.

    A saved table outlives the executors that made it, is computed once however often it is read, and
    keeps the plans of later steps short.
    """

    def __init__(self, spark: SparkSession, parent: str) -> None:
        self._spark = spark
        self._system, self._path = hadoop_path(spark, f"{parent}/reprise-{uuid.uuid4().hex}")
        self._numbers = itertools.count()

    def save(self, name: str, table: DataFrame) -> DataFrame:
        path = f"{self._path.toString()}/{next(self._numbers)}-{name}"
        context = self._spark.sparkContext
        described = context.getLocalProperty("spark.job.description")
        context.setJobDescription(f"reprise: {name}")
        try:
            table.write.parquet(path)
        finally:
            context.setJobDescription(described)  # type: ignore[arg-type]
        return self._spark.read.schema(table.schema).parquet(path)

    def delete(self) -> None:
        self._system.delete(self._path, True)
