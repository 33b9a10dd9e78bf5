"""The clients in docs/examples, built as their comments say, against a real server."""

import os
import socket
import subprocess
import sys

import pytest
import stock_client
from harness import ROOT

EXAMPLES = ROOT / "docs" / "examples"


@pytest.fixture(scope="module", params=["cpp", "python"])
def example(request, tmp_path_factory):
    """Runs one of the examples against an address."""
    folder = tmp_path_factory.mktemp("example")
    if request.param == "cpp":
        subprocess.run(["cmake", "-S", EXAMPLES, "-B", folder], check=True)
        subprocess.run(["cmake", "--build", folder, "--parallel", "2"], check=True)
        command = [folder / "client"]
    else:
        stock_client.generate(folder)
        command = [sys.executable, EXAMPLES / "client.py"]
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    return lambda address: subprocess.run(
        [*command, address], env=environment, capture_output=True, text=True
    )


def test_it_stores_a_text_and_finds_it_in_an_essay(example, serve, reprise):
    address = serve().address
    result = example(address)
    (stored,) = reprise.json("get", "lighthouse", "--server", address, "--collection", "example")
    start = len("My essay begins here. ")
    assert result.returncode == 0, result.stderr
    assert result.stdout == f"{start} to {start + len(stored['text'])} comes from lighthouse\n"


def test_it_fails_without_a_server(example):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = example(f"127.0.0.1:{deaf.getsockname()[1]}")
    assert (result.returncode, result.stdout) == (1, "") and "error: " in result.stderr
