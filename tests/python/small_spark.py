"""Spark on loopback, set up to start quickly and stay small."""

import os
import sys

QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"

ENVIRONMENT = {
    "SPARK_LOCAL_IP": "127.0.0.1",
    "SPARK_LOCAL_HOSTNAME": "127.0.0.1",
    "PYSPARK_PYTHON": sys.executable,
    "JAVA_TOOL_OPTIONS": QUICK_JVM,
    "PATH": f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}",
}

SETTINGS = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "3",
    # Several splits for each file.
    "spark.sql.files.maxPartitionBytes": "200k",
    # Compiling each plan takes longer than running it on so little.
    "spark.sql.codegen.wholeStage": "false",
}
