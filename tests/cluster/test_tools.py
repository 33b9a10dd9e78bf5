"""The commands that start servers leave nothing behind."""

import os
import re
import signal
import socket
import subprocess
from pathlib import Path

import pytest
from harness import PROGRAM, ROOT, wait_until
from processes import descendants, is_running

TOOLS = ROOT / "tools" / "cluster"


def test_with_postgres_gives_a_plain_role_and_the_commands_status():
    query = "SELECT rolsuper, rolcreatedb, inet_server_port() FROM pg_roles WHERE rolname = user"
    script = f'psql -XAt "$REPRISE_TEST_POSTGRES" -c "{query}"; exit 7'
    result = subprocess.run([TOOLS / "with-postgres", "sh", "-c", script], capture_output=True, text=True)
    is_superuser, may_create, port = result.stdout.split("|")
    assert (result.returncode, is_superuser, may_create) == (7, "f", "t")
    with socket.socket() as probe, pytest.raises(ConnectionRefusedError):
        probe.connect(("127.0.0.1", int(port)))


def test_with_postgres_stops_it_on_a_signal():
    command = [TOOLS / "with-postgres", "sh", "-c", "echo; exec sleep 600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        family = descendants(process.pid)
        process.terminate()
    assert len(family) > 2 and process.returncode == 128 + signal.SIGTERM
    wait_until(lambda: not any(map(is_running, family)))


def test_what_the_demo_suggests_works():
    demo = subprocess.Popen(
        [TOOLS / "demo", "--shards", "2"],
        cwd=ROOT,
        env=os.environ | {"REPRISE_PROGRAM": PROGRAM},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
    )
    with demo:
        try:
            printed = ""
            while "Ctrl-C" not in printed:
                printed += (line := demo.stdout.readline())
                assert line
            commands = "\n".join(re.findall(r"^  (.*)", printed, re.MULTILINE))
            output = subprocess.run(
                ["sh", "-ec", commands], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True
            ).stdout
            assert "docs/sample/sources/" in output and "Sync Standby" in output
            family = descendants(demo.pid)
        finally:
            demo.terminate()
    assert not any(map(is_running, family))
    assert not Path(re.search("PGPASSFILE=(.*)", printed)[1]).parent.exists()
