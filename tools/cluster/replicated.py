"""Throw-away PostgreSQL servers on loopback that Patroni replicates and fails over, and their etcd."""

import contextlib
import functools
import http.client
import json
import secrets
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Self

from postgres import ACCESS_RULES, SETTINGS, Node, program
from processes import (
    ClusterError,
    as_child,
    as_server,
    expect_running,
    hand_over,
    kill_family,
    last_lines,
    reserved_port,
    scratch_folder,
    spawn,
    wait_for,
)

# route(source, target, port) is the port by which `source` reaches that port of `target`. Tests put
# relays there, which they can cut.
Route = Callable[[str, str, int], int]

# docs/guides/cluster.md gives the same for real machines.
FAILOVER_SETTINGS = {
    "ttl": 20,
    "loop_wait": 2,
    "retry_timeout": 8,
    "synchronous_mode": True,
    "synchronous_mode_strict": True,
}


def direct(_source: str, _target: str, port: int) -> int:
    return port


def installed(name: str) -> str:
    if path := shutil.which(name):
        return path
    raise ClusterError(f"{name} is not installed: run `tools/setup cluster`")


@functools.cache
def uses_etcd_v2() -> bool:
    """Through etcd's version 3 API, Debian 12's Patroni renews the leader key without looking whose it is.

    So a primary that wakes from a pause deposes its successor, whose commits are lost. Patroni 4 looks.
    """
    version = subprocess.check_output([installed("patroni"), "--version"], text=True).split()[-1]
    return int(version.split(".")[0]) < 4


def start_etcd(cleanup: contextlib.ExitStack) -> int:
    """Starts an etcd of one member, and returns its port. Patroni waits for it to answer."""
    folder = cleanup.enter_context(scratch_folder())
    port, peer_port = (cleanup.enter_context(reserved_port()) for _ in range(2))
    client, peer = f"http://127.0.0.1:{port}", f"http://127.0.0.1:{peer_port}"
    command = [
        installed("etcd"),
        f"--data-dir={folder / 'data'}",
        f"--listen-client-urls={client}",
        f"--advertise-client-urls={client}",
        f"--listen-peer-urls={peer}",
        f"--initial-advertise-peer-urls={peer}",
        f"--initial-cluster=default={peer}",
        *(["--enable-v2"] if uses_etcd_v2() else []),
    ]
    process = spawn(as_server(command), folder / "log")
    cleanup.callback(kill_family, process)

    def is_ready() -> bool:
        expect_running(process, folder / "log")
        return "ready to serve client requests" in (folder / "log").read_text(errors="replace")

    wait_for(is_ready, "etcd to start")
    return port


class Member(Node):
    """One Patroni with its PostgreSQL. `kill` ends both, as the loss of their machine would."""

    STOP = signal.SIGTERM

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.api_port = self.cleanup.enter_context(reserved_port())
        self.config = self.folder / "patroni.yml"

    def start(self) -> None:
        supervise = [sys.executable, "-B", str(Path(__file__).with_name("supervise.py"))]
        patroni = as_server([installed("patroni"), self.config])
        self.process = spawn(as_child([*supervise, *patroni], self.STOP.name), self.log)

    def is_primary(self) -> bool:
        return self.ask("SELECT pg_is_in_recovery()") == "f"

    def is_synchronous(self) -> bool:
        """Whether etcd names it as the standby that has every commit."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.api_port, timeout=10)) as api:
            try:
                api.request("GET", "/synchronous")
                return api.getresponse().status == 200
            except (OSError, http.client.HTTPException):
                return False


class ReplicaSet:
    """A primary and its standbys, of which one confirms each commit. They run from `start` on."""

    def __init__(
        self,
        cleanup: contextlib.ExitStack,
        name: str,
        etcd_port: int,
        size: int = 2,
        settings: Mapping[str, str] | None = None,
        route: Route = direct,
    ) -> None:
        self.name = name
        self.members = [cleanup.enter_context(Member(f"{name}-{number + 1}")) for number in range(size)]
        login = {"password": secrets.token_hex(12)}
        for member in self.members:
            config = {
                "scope": name,
                "name": member.name,
                "etcd" if uses_etcd_v2() else "etcd3": {
                    "hosts": f"127.0.0.1:{route(member.name, 'etcd', etcd_port)}",
                    "use_proxies": True,
                },
                "restapi": {
                    "listen": f"127.0.0.1:{member.api_port}",
                    "connect_address": f"127.0.0.1:{route('patroni', member.name, member.api_port)}",
                    "authentication": {"username": "patroni", **login},
                },
                "bootstrap": {
                    "dcs": {
                        **FAILOVER_SETTINGS,
                        "postgresql": {"use_pg_rewind": True, "parameters": SETTINGS | dict(settings or {})},
                    },
                    "initdb": [{"encoding": "UTF8"}, "no-locale", "no-sync", "data-checksums"],
                },
                "postgresql": {
                    "listen": f"127.0.0.1:{member.port}",
                    "connect_address": f"127.0.0.1:{route('standby', member.name, member.port)}",
                    "data_dir": str(member.data),
                    "bin_dir": str(program("postgres").parent),
                    "pgpass": str(member.folder / "pgpass"),
                    "use_unix_socket": True,
                    "parameters": {"unix_socket_directories": str(member.folder)},
                    "pg_hba": ACCESS_RULES,
                    "basebackup": [{"checkpoint": "fast"}, "no-sync"],
                    "remove_data_directory_on_rewind_failure": True,
                    "authentication": {
                        "superuser": {"username": "postgres", **login},
                        "replication": {"username": "replicator", **login},
                    },
                },
                # It would restart the machine.
                "watchdog": {"mode": "off"},
            }
            # JSON is YAML too.
            member.config.write_text(json.dumps(config, indent=2))
            hand_over(member.config)

    def start(self) -> Self:
        for member in self.members:
            member.start()
        return self

    def primary(self) -> Member:
        return wait_for(self._find_primary, f"a primary of {self.name}")

    def _find_primary(self) -> Member | None:
        primaries = [member for member in self.members if member.is_primary()]
        return primaries[0] if len(primaries) == 1 else None

    def settle(self) -> Member:
        """Waits until all standbys follow, and Patroni would promote one. Returns the primary."""

        def settled() -> Member | None:
            for member in self.members:
                assert member.process
                expect_running(member.process, member.log)
            primary = self._find_primary()
            streaming = "SELECT count(*) FROM pg_stat_replication WHERE state = 'streaming'"
            if not primary or primary.ask(streaming) != str(len(self.members) - 1):
                return None
            return primary if any(member.is_synchronous() for member in self.members) else None

        try:
            return wait_for(settled, f"the standbys of {self.name}", seconds=180)
        except ClusterError as error:
            logs = "".join(f"\n\n{member.name}:\n{last_lines(member.log)}" for member in self.members)
            raise ClusterError(f"{error}{logs}") from None
