"""Joins in which no key, however common, brings all its rows to one task.

Rows fall into slices by their document. They are joined on the key and the slice, and the other
side is copied to the slices that need it.
"""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

SLICES = 64  # A set of slices is the bits of one long.


def slice_of(position: str = "position") -> Column:
    return F.hash(position).bitwiseAND(SLICES - 1)


def slice_bit() -> Column:
    """The set that holds only a row's own slice."""
    return F.call_function("shiftleft", F.lit(1).cast("long"), slice_of())


def spread(table: DataFrame, slices: Column) -> DataFrame:
    """Each row once for each slice of the set, which the column `slice` names."""
    every = F.explode(F.sequence(F.lit(0), F.lit(SLICES - 1)))
    return table.withColumn("slice", every).where(F.bit_get(slices, F.col("slice")) == 1)


def join_buckets(members: DataFrame, buckets: DataFrame, how: str = "inner") -> DataFrame:
    """Gives each member the columns of its bucket, among which is the set of its members' `slices`."""
    copies = spread(buckets, F.col("slices"))
    return members.withColumn("slice", slice_of()).join(copies, ["bucket", "slice"], how).drop("slice")


def join_earlier(pairs: DataFrame, table: DataFrame, how: str = "inner") -> DataFrame:
    """Joins pairs on `earlier` with a table that has at most one row for each."""
    sliced = pairs.withColumn("slice", slice_of("later"))
    copies = sliced.select("earlier", "slice").distinct().join(table, "earlier")
    return sliced.join(copies, ["earlier", "slice"], how).drop("slice")
