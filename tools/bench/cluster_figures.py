#!/usr/bin/python3
"""Measure an index on PostgreSQL, with generated documents. All its servers run here, on loopback.

replicated  a primary and a synchronous standby, under Patroni
shards      a coordinator and three shards, none of them replicated
both        a replicated coordinator and three shards
"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

from service_figures import load

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cluster"))
from cluster import Cluster  # noqa: E402
from processes import run_main, wait_for  # noqa: E402

# The number of PostgreSQL servers of the coordinator, and of each shard.
LAYOUTS = {"replicated": (2, []), "shards": (1, [1, 1, 1]), "both": (2, [1, 1, 1])}

# As docs/guides/cluster.md advises, for a small machine. Every commit waits for the disk.
SETTINGS = {"shared_buffers": "512MB", "max_wal_size": "4GB"}


def await_merges(cluster: Cluster) -> None:
    def is_quiet() -> bool:
        for _ in range(10):
            if cluster.primary().sql("SELECT count(*) FROM reprise.leases", "reprise") != "0":
                return False
            time.sleep(0.2)
        return True

    wait_for(is_quiet, "flushes and merges to end", seconds=3600)


def print_sizes(cluster: Cluster, documents: int) -> None:
    """With their indexes, on one member of the coordinator and of each shard."""
    query = """SELECT relname, pg_total_relation_size(oid) FROM pg_class
               WHERE relkind = 'r' AND relname IN ('ids', 'records', 'pages')"""
    sizes: Counter[str] = Counter()
    for name in cluster.nodes:
        for row in cluster.primary(name).sql(query, "reprise").splitlines():
            table, size = row.split("|")
            sizes[table] += int(size)
    each = ", ".join(f"{table} {size / documents:.0f}" for table, size in sorted(sizes.items()))
    print(f"bytes a document, with the pages that merges have retired: {each}", flush=True)


def measure(layout: str, documents: int, seconds: int) -> None:
    print(f"== {layout}, {documents:,} documents", flush=True)
    with Cluster(*LAYOUTS[layout], settings=SETTINGS) as cluster:
        address = cluster.serve().address
        load(address, "stream", documents=documents, seconds=3600)
        await_merges(cluster)
        load(address, "similar", stored=documents, seconds=seconds)
        load(address, "check", stored=documents, seconds=seconds)
        print_sizes(cluster, documents)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--layout", choices=LAYOUTS, action="append", help="default: the first two")
    parser.add_argument("--documents", type=int, default=200_000)
    parser.add_argument("--seconds", type=int, default=10, help="of each kind of query")
    args = parser.parse_args()
    for layout in args.layout or ["replicated", "shards"]:
        measure(layout, args.documents, args.seconds)
    return 0


if __name__ == "__main__":
    run_main(main)
