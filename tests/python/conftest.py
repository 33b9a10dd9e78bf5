"""These tests run on the installed package, and compare it with the real program. See .ci/python."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import Program, Server  # noqa: E402


@pytest.fixture
def reprise(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Starts servers, and stops them after the test."""
    monkeypatch.delenv("REPRISE_TOKEN", raising=False)
    started = []

    def start(*arguments):
        started.append(Server(tmp_path, *arguments))
        return started[-1]

    yield start
    while started:
        started.pop().stop()
