"""Runs the real program, and real servers on loopback, for the tests beside this file."""

import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("REPRISE_PROGRAM", str(ROOT / "build" / "reprise"))


class Program:
    """`reprise`, run in one folder."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *arguments, status=0, stdin=b"", env=None):
        """Checks the exit status, unless `status` is None. The output is decoded, line ends untouched."""
        result = subprocess.run(
            [PROGRAM, *map(str, arguments)],
            cwd=self.folder,
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            env={**os.environ, **(env or {})},
            timeout=300,
        )
        result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
        assert status is None or result.returncode == status, result.stderr
        return result

    def json(self, *arguments, **options):
        """The lines of `--format json`."""
        output = self.run(*arguments, "--format", "json", **options).stdout
        return [json.loads(line) for line in output.splitlines()]

    def write(self, name, content):
        """Writes text, bytes, or a dict of texts by id as JSON Lines. Returns `name`."""
        if isinstance(content, dict):
            content = "".join(json.dumps({"id": key, "text": text}) + "\n" for key, text in content.items())
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name


class Server:
    """`reprise serve` on a free port of loopback. `address` is for gRPC, and `http` for --http."""

    def __init__(self, folder, *arguments, db="served", env=None, preexec_fn=None):
        self.log_path = folder / f"server-{time.monotonic_ns()}.log"
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [PROGRAM, "serve", "--db", str(db), "--listen", "127.0.0.1:0", *map(str, arguments)],
                cwd=folder,
                stderr=log,
                env={**os.environ, **(env or {})},
                preexec_fn=preexec_fn,
            )
        self.address = self._await_address("grpc")
        self.http = self._await_address("http") if "--http" in arguments else None

    def _await_address(self, protocol):
        def announced():
            assert self.process.poll() is None, self.log_path.read_text()
            return next((line["address"] for line in self.log() if line.get("protocol") == protocol), None)

        return wait_until(announced)

    def log(self):
        lines = self.log_path.read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines if line.startswith("{")]

    def stop(self):
        """Ends it as an operator would, and checks that it went well."""
        if self.process.returncode is None:
            self.process.send_signal(signal.SIGTERM)
            assert self.process.wait(timeout=120) == 0, self.log_path.read_text()

    def kill(self):
        self.process.kill()
        self.process.wait()


def wait_until(condition, seconds=120):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return value


def prose(seed, words=120):
    """Made-up text that shares no phrase with that of another seed."""
    rng = random.Random(seed)
    return " ".join(
        "".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=rng.randint(5, 8))) for _ in range(words)
    )
