import os
import shutil
import site
import subprocess
import sys
import zipfile

from helpers import ROOT


def test_the_wheel_works_in_an_empty_folder(tmp_path):
    source, installed, empty = (tmp_path / name for name in ("source", "installed", "empty"))
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "results", "build", "*.egg-info", "__pycache__"))
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, source], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
    assert {path.name.partition("-")[0] for path in installed.iterdir()} == {"eliminant"}
    assert (installed / "eliminant" / "experiments" / "spec.schema.json").is_file()
    assert (installed / "eliminant" / "algos" / "shared" / "kernels" / "sums.py").is_file()
    empty.mkdir()
    # -S skips the editable install's import hook, so only the wheel can supply the package.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(installed), *site.getsitepackages()])}
    command = [
        sys.executable,
        "-S",
        "-m",
        "eliminant",
        "run",
        "murao-sasaki",
        "--set",
        "n=3",
        "--set",
        "algorithms.auto.where={n: 0}",
    ]
    done = subprocess.run(command, cwd=empty, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "[2.765 s]" in done.stdout
    assert "commit" not in done.stdout
