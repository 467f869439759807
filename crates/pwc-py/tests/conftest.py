"""These tests run on the installed wheel; `cargo xtask test` builds it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def examples():
    return ROOT / "data/examples"


@pytest.fixture
def command():
    """Runs the installed command, and returns its JSON result, if any, and its messages by kind."""

    def run(*arguments, **keywords):
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]
        program = Path(sys.executable).with_name("pwc")
        done = subprocess.run([program, *arguments, *flags], capture_output=True, text=True)
        lines = [line.partition(": ") for line in done.stderr.splitlines()]
        said = {
            kind: [text for own, _, text in lines if own == kind]
            for kind in ["note", "warning", "error"]
        }
        return (json.loads(done.stdout) if done.stdout.startswith("{") else done.stdout), said

    return run
