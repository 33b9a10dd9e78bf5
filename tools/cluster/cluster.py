"""A whole throw-away cluster on loopback: a coordinator, any shards, and Reprise servers."""

import contextlib
import json
import os
import secrets
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from postgres import Node, Postgres, url_of
from processes import (
    ClusterError,
    as_child,
    expect_running,
    kill_family,
    plain_environment,
    reserved_port,
    scratch_folder,
    spawn,
    stop,
    wait_for,
)
from replicated import ReplicaSet, Route, direct, start_etcd

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("REPRISE_PROGRAM", ROOT / "build" / "reprise")).resolve()
SHARD_SCRIPT = Path(__file__).with_name("shard.py")
ALLOW_SHARDS = """CREATE EXTENSION IF NOT EXISTS postgres_fdw;
                  GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO reprise"""


class RepriseServer:
    """`reprise serve`, which has the same addresses each time it is started."""

    def __init__(
        self, cleanup: contextlib.ExitStack, name: str, url: str, log: Path, flags: Sequence[str]
    ) -> None:
        self.name, self.url, self.log = name, url, log
        self.address, self.http = (f"127.0.0.1:{cleanup.enter_context(reserved_port())}" for _ in range(2))
        self.command = as_child([PROGRAM, "serve", "--listen", self.address, "--http", self.http, *flags])
        self.process = spawn(self.command, log, {"REPRISE_DB": url})
        cleanup.callback(lambda: stop(self.process, signal.SIGTERM))
        self._await_listening(0)

    def start(self) -> None:
        offset = self.log.stat().st_size
        self.process = spawn(self.command, self.log, {"REPRISE_DB": self.url})
        self._await_listening(offset)

    def kill(self) -> None:
        kill_family(self.process)

    def _await_listening(self, log_offset: int) -> None:
        def listens() -> bool:
            expect_running(self.process, self.log)
            lines = self.log.read_bytes()[log_offset:].split(b"\n")[:-1]
            return sum("protocol" in json.loads(line) for line in lines if line.startswith(b"{")) == 2

        wait_for(listens, f"{self.name} to start")


class Cluster:
    """The databases run from `with` on, and `serve` adds Reprise servers.

    `coordinator` and each of `shards` is a number of PostgreSQL servers. Several are run by Patroni.
    """

    def __init__(
        self,
        coordinator: int = 2,
        shards: Sequence[int] = (),
        settings: Mapping[str, str] | None = None,
        route: Route = direct,
    ) -> None:
        self.sizes = {"db": coordinator} | {f"shard{number}": size for number, size in enumerate(shards, 1)}
        self.settings, self.route = settings, route
        self.password = secrets.token_hex(12)
        self.replica_sets: dict[str, ReplicaSet] = {}
        self.nodes: dict[str, dict[str, Node]] = {}
        self.servers: list[RepriseServer] = []

    def __enter__(self) -> Self:
        if not PROGRAM.exists():
            raise ClusterError(f"{PROGRAM} is missing: run `tools/build`")
        with contextlib.ExitStack() as cleanup:
            self.folder = cleanup.enter_context(scratch_folder())
            self._start_databases(cleanup)
            if shards := [name for name in self.sizes if name != "db"]:
                self._spread_over(shards)
            self.cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self.cleanup.close()

    def _start_databases(self, cleanup: contextlib.ExitStack) -> None:
        etcd = start_etcd(cleanup) if max(self.sizes.values()) > 1 else 0
        for name, size in self.sizes.items():
            if size > 1:
                replicas = ReplicaSet(cleanup, name, etcd, size, self.settings, self.route).start()
                self.replica_sets[name] = replicas
                self.nodes[name] = {member.name: member for member in replicas.members}
            else:
                server = Postgres(self.settings, durable=True, password=self.password)
                self.nodes[name] = {name: cleanup.enter_context(server)}
        for replicas in self.replica_sets.values():
            replicas.settle().add_owner(self.password)

    def _spread_over(self, shards: list[str]) -> None:
        # A server makes the empty index.
        with contextlib.ExitStack() as cleanup:
            RepriseServer(cleanup, "the first server", self.url(), self.folder / "first.log", [])
        self.primary().sql(ALLOW_SHARDS, "reprise")
        result = subprocess.run(
            [sys.executable, SHARD_SCRIPT, "-"],
            input="\n".join(self.url("db", shard) for shard in shards),
            capture_output=True,
            text=True,
            env=plain_environment() | {"REPRISE_DB": self.url()},
        )
        if result.returncode != 0:
            raise ClusterError(result.stderr.strip())

    def primary(self, database: str = "db") -> Node:
        if database in self.replica_sets:
            return self.replica_sets[database].primary()
        return self.nodes[database][database]

    def url(self, source: str | None = None, database: str = "db", with_password: bool = True) -> str:
        """How `source` reaches the coordinator or a shard. Without one the way is direct."""
        nodes = self.nodes[database].items()
        ports = [self.route(source, name, node.port) if source else node.port for name, node in nodes]
        return url_of(ports, self.password if with_password else "")

    def password_file(self) -> Path:
        path = self.folder / "pgpass"
        path.touch(mode=0o600)
        path.write_text(f"127.0.0.1:*:reprise:reprise:{self.password}\n")
        return path

    def serve(self, *flags: str) -> RepriseServer:
        """Starts one more Reprise server."""
        name = f"server{len(self.servers) + 1}"
        self.servers.append(
            RepriseServer(self.cleanup, name, self.url(name), self.folder / f"{name}.log", flags)
        )
        return self.servers[-1]
