"""Starts a cluster on this machine to try out, and removes it on Ctrl-C: etcd, two PostgreSQL servers under
Patroni with strict synchronous replication, any shards, and two Reprise servers."""

import argparse
import contextlib
import shlex
import sys
import time
from pathlib import Path

from cluster import PROGRAM, ROOT, Cluster
from processes import run_main


def short(path: Path) -> str:
    """As the user would type it here."""
    return shlex.quote(str(path.relative_to(Path.cwd())) if Path.cwd() in path.parent.parents else str(path))


def suggest(cluster: Cluster) -> None:
    first, second = cluster.servers
    reprise, sample = short(PROGRAM), short(ROOT / "docs" / "sample")
    print(
        f"""
The cluster is running. In another terminal, write through one server and ask the other:

  {reprise} index {sample}/sources --server {first.address}
  {reprise} check {sample}/essays --server {second.address}

Their web pages are http://{first.http}/ and http://{second.http}/. A command needs no server:

  export PGPASSFILE={cluster.password_file()}
  {reprise} stats --db {cluster.url(with_password=False)}

See the members:

  patronictl -c {cluster.replica_sets["db"].members[0].config} list

Press Enter here to kill the primary, and Ctrl-C to stop and remove everything.""",
        flush=True,
    )


def fail_over(cluster: Cluster) -> None:
    replicas = cluster.replica_sets["db"]
    old = replicas.settle()
    old.kill()
    start = time.monotonic()
    print(
        f"Killed {old.name}. Calls get UNAVAILABLE, and /healthz fails, until Patroni promotes the other.",
        flush=True,
    )
    new = replicas.primary()
    print(
        f"{new.name} took over after {time.monotonic() - start:.0f} s. Writes wait for a standby.", flush=True
    )
    old.start()
    replicas.settle()
    print(f"{old.name} is back as the standby. Press Enter to do it again.", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/cluster/demo", description=__doc__)
    parser.add_argument(
        "--shards", type=int, default=0, choices=range(9), metavar="N", help="up to 8; default: none"
    )
    shards = parser.parse_args().shards
    print("Starting, which takes some 15 seconds.", flush=True)
    with Cluster(shards=[1] * shards) as cluster:
        cluster.serve()
        cluster.serve()
        suggest(cluster)
        with contextlib.suppress(OSError):
            for _ in sys.stdin:
                fail_over(cluster)
        while True:
            time.sleep(3600)


if __name__ == "__main__":
    run_main(main)
