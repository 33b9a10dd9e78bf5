"""A throw-away PostgreSQL on loopback."""

import contextlib
import secrets
import shutil
import signal
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from processes import (
    ClusterError,
    as_server,
    expect_running,
    hand_over,
    kill_family,
    last_lines,
    plain_environment,
    reserved_port,
    scratch_folder,
    spawn,
    stop,
    wait_for,
)

# The superuser comes in through a socket in a private folder. All others need their password.
ACCESS_RULES = [
    "local all all trust",
    "local replication all trust",
    "host all all 127.0.0.1/32 scram-sha-256",
    "host replication all 127.0.0.1/32 scram-sha-256",
]

SETTINGS = {
    "max_connections": "200",
    # In its folder, so that a killed server leaves nothing in /dev/shm.
    "dynamic_shared_memory_type": "mmap",
}


def program(name: str) -> Path:
    """One of the programs of the newest PostgreSQL. Debian keeps them off the PATH."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = found[-1] if found else shutil.which("initdb")
    if not initdb:
        raise ClusterError("PostgreSQL's server is not installed: run `tools/setup tests`")
    return Path(initdb).resolve().with_name(name)


class Node:
    """What a server has, whoever starts it: a folder, a port, and a way in for the superuser."""

    STOP = signal.SIGQUIT

    def __init__(self) -> None:
        self.cleanup = contextlib.ExitStack()
        self.folder = self.cleanup.enter_context(scratch_folder())
        self.port = self.cleanup.enter_context(reserved_port())
        self.data = self.folder / "data"
        self.log = self.folder / "log"
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self.cleanup:
            self.stop()

    def stop(self) -> None:
        """Stops it without a checkpoint. Unlike `kill`, that gives its shared memory back."""
        if self.process:
            stop(self.process, self.STOP)

    def kill(self) -> None:
        """Ends all its processes at once."""
        if self.process:
            kill_family(self.process)
            # It takes a zombie that has yet to be reaped for a running server.
            for lock in (self.data / "postmaster.pid", self.folder / f".s.PGSQL.{self.port}.lock"):
                lock.unlink(missing_ok=True)

    def admin_url(self, database: str = "postgres") -> str:
        return f"postgresql:///{database}?host={self.folder}&port={self.port}&user=postgres"

    def sql(self, script: str, database: str = "postgres") -> str:
        """Runs it as the superuser. Rows come back as lines, with `|` between the columns."""
        result = subprocess.run(
            [program("psql"), "-XqAtw", "-v", "ON_ERROR_STOP=1", self.admin_url(database)],
            input=script,
            capture_output=True,
            text=True,
            env=plain_environment() | {"PGCONNECT_TIMEOUT": "10"},
        )
        if result.returncode != 0:
            raise ClusterError(result.stderr.strip())
        return result.stdout.strip()

    def ask(self, query: str) -> str | None:
        """As `sql`, but None while the server does not answer."""
        try:
            return self.sql(query)
        except ClusterError:
            return None

    def add_owner(self, password: str) -> None:
        """Makes the role `reprise`, which is no superuser, and its database of the same name."""
        self.sql(
            f"CREATE ROLE reprise LOGIN CREATEDB PASSWORD '{password}'; CREATE DATABASE reprise OWNER reprise"
        )


def url_of(ports: list[int], password: str, database: str = "reprise", user: str = "reprise") -> str:
    hosts = ",".join(f"127.0.0.1:{port}" for port in ports)
    return f"postgresql://{user}{':' if password else ''}{password}@{hosts}/{database}"


class Postgres(Node):
    """One server, running from `with` on. Unless `durable`, it does not wait for the disk."""

    def __init__(
        self, settings: Mapping[str, str] | None = None, durable: bool = False, password: str = ""
    ) -> None:
        super().__init__()
        self.password = password or secrets.token_hex(12)
        self.url = url_of([self.port], self.password)
        self.settings = {
            "listen_addresses": "127.0.0.1",
            "port": str(self.port),
            "unix_socket_directories": str(self.folder),
            "fsync": "on" if durable else "off",
            **SETTINGS,
            **(settings or {}),
        }

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as on_failure:
            on_failure.push(self)
            options = ["--username=postgres", "--encoding=UTF8", "--no-locale", "--no-sync", "--auth=reject"]
            self.process = spawn(as_server([program("initdb"), *options, self.data]), self.log)
            if self.process.wait() != 0:
                raise ClusterError(f"initdb failed:\n{last_lines(self.log)}")
            self.set_access(ACCESS_RULES)
            self.start()
            self.add_owner(self.password)
            on_failure.pop_all()
        return self

    def set_access(self, rules: list[str]) -> None:
        """Writes pg_hba.conf, for the next start."""
        (self.data / "pg_hba.conf").write_text("".join(rule + "\n" for rule in rules))
        hand_over(self.data / "pg_hba.conf")

    def start(self) -> None:
        options = [f"--{name}={value}" for name, value in self.settings.items()]
        command = as_server([program("postgres"), "-D", self.data, *options], self.STOP.name)
        process = self.process = spawn(command, self.log)

        def answers() -> str | None:
            expect_running(process, self.log)
            return self.ask("SELECT 1")

        wait_for(answers, "PostgreSQL to start")
