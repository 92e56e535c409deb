"""A copy of the program outside the checkout, with its kernel registered beside it."""

import atexit
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PREFIX = Path(tempfile.mkdtemp(prefix="repere "))
atexit.register(shutil.rmtree, PREFIX)
PROGRAM = shutil.copy(os.environ["REPERE"], PREFIX)


def run(*command: str | Path, folder: Path = PREFIX) -> None:
    done = subprocess.run(
        command, cwd=folder, capture_output=True, timeout=600, check=False
    )
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")


run(PROGRAM, "kernel", "install", "--prefix", PREFIX)
os.environ["JUPYTER_PATH"] = str(PREFIX / "share" / "jupyter")
os.environ["JUPYTER_RUNTIME_DIR"] = str(PREFIX / "runtime")
