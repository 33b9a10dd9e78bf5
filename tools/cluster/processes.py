"""Runs throw-away servers as children that do not outlive us, and never as root."""

import contextlib
import os
import pwd
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


class ClusterError(Exception):
    """A failure whose message is all that the user needs."""


def server_account() -> pwd.struct_passwd | None:
    """Whom servers run as, if not as us: PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return None
    try:
        return pwd.getpwnam("postgres")
    except KeyError:
        return pwd.getpwnam("nobody")


def hand_over(path: Path) -> Path:
    """Makes a file or folder private to the account that runs the servers."""
    path.chmod(0o700 if path.is_dir() else 0o600)
    if account := server_account():
        os.chown(path, account.pw_uid, account.pw_gid)
    return path


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder that the servers can reach, which they may not in root's own TMPDIR."""
    parent = Path(tempfile.gettempdir()).resolve()
    if server_account() and not all(each.stat().st_mode & 0o001 for each in (parent, *parent.parents)):
        parent = Path("/tmp")
    folder = Path(tempfile.mkdtemp(prefix="reprise-", dir=parent))
    try:
        yield hand_over(folder)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def reserved_port() -> Iterator[int]:
    """A port of loopback that the system gives to nobody else, even while its server is down.

    The socket is bound but does not listen, so a server that also sets SO_REUSEADDR can have the port.
    """
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


def plain_environment() -> dict[str, str]:
    """Ours, without what would configure a server or send its clients elsewhere."""
    return {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PG", "PATRONI", "ETCD")) and not name.lower().endswith("_proxy")
    }


def as_server(command: Sequence[str | Path], last_signal: str = "KILL") -> list[str | Path]:
    """The command, under the servers' account. It is sent `last_signal` when its parent ends."""
    wrapper: list[str | Path] = ["setpriv"]
    if account := server_account():
        wrapper += [f"--reuid={account.pw_uid}", f"--regid={account.pw_gid}", "--clear-groups"]
    return [*wrapper, f"--pdeathsig={last_signal}", *command]


def as_child(command: Sequence[str | Path], last_signal: str = "KILL") -> list[str | Path]:
    """The same under our own account."""
    return ["setpriv", f"--pdeathsig={last_signal}", *command]


def spawn(
    command: Sequence[str | Path], log: Path, variables: Mapping[str, str] | None = None
) -> subprocess.Popen[bytes]:
    """Starts it in the folder of its log. Call it from the main thread, which counts as the parent.

    It has a session of its own, so that Ctrl-C leaves the order of stopping to us.
    """
    folder = str(log.parent)
    with log.open("ab") as output:
        return subprocess.Popen(
            command,
            cwd=folder,
            env={**plain_environment(), "HOME": folder, "TMPDIR": folder, "LC_ALL": "C", **(variables or {})},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )


def stop(process: subprocess.Popen[bytes], number: int) -> None:
    """Asks a child to end with that signal, and kills it if it does not."""
    process.send_signal(number)
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(timeout=15)
    kill_family(process)


def descendants(pid: int) -> list[int]:
    """The processes below `pid`, parents first."""
    children: dict[int, list[int]] = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            parent = int(stat.read_bytes().rpartition(b")")[2].split()[1])
            children.setdefault(parent, []).append(int(stat.parent.name))
    found = list(children.get(pid, []))
    for each in found:
        found += children.get(each, [])
    return found


def is_running(pid: int) -> bool:
    """False for a zombie too, which holds nothing but its number."""
    try:
        return Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()[0] != b"Z"
    except OSError:
        return False


def freeze_family(process: subprocess.Popen[bytes]) -> list[int]:
    """Stops a child of ours and all below it, and returns them."""
    stopped: list[int] = []
    # One may start another while they are listed.
    while more := [pid for pid in (process.pid, *descendants(process.pid)) if pid not in stopped]:
        send(more, signal.SIGSTOP)
        stopped += more
    return stopped


def kill_family(process: subprocess.Popen[bytes]) -> None:
    """Ends a child of ours and all below it at once, as the loss of its machine would."""
    if process.poll() is not None:
        return
    stopped = freeze_family(process)
    send(stopped, signal.SIGKILL)
    process.wait()
    wait_for(lambda: not any(map(is_running, stopped)), "killed processes to end")


def send(pids: Sequence[int], number: int) -> None:
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def wait_for(condition: Callable[[], T | None], what: str, seconds: float = 120) -> T:
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    pause = 0.02
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise ClusterError(f"waited {seconds:g} s in vain for {what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.5)
    return value


def expect_running(process: subprocess.Popen[bytes], log: Path) -> None:
    if process.poll() is not None:
        raise ClusterError(f"a server ended with status {process.returncode}:\n{last_lines(log)}")


def last_lines(log: Path) -> str:
    return "\n".join(log.read_text(errors="replace").splitlines()[-20:])


def run_main(main: Callable[[], int]) -> None:
    """Exits with the status of `main`. A signal unwinds it, so that its `with` blocks clean up."""
    endings = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

    def unwind(number: int, _frame: object) -> None:
        for each in endings:
            signal.signal(each, lambda *_: None)
        sys.exit(128 + number)

    for each in endings:
        signal.signal(each, unwind)
    try:
        sys.exit(main())
    except ClusterError as error:
        sys.exit(f"{Path(sys.argv[0]).name}: {error}")
