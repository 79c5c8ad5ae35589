"""Plug-ins and the modules beside them."""

import sys

import pytest
from helpers import write_spec

from eliminant import InputError
from eliminant.specs.loading import load

DECLARES = """
from eliminant import algorithm

@algorithm("det", "{}")
def det(matrix, ring):
    return VALUE
"""


def loaded(folder, files, plugins=("mine.py",), algorithms=("mine",)):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return load(write_spec(folder, plugins=list(plugins), algorithms=list(algorithms)))


@pytest.mark.parametrize(
    ("imports", "module"),
    [
        ("from helper import VALUE", "helper.py"),
        ("from lib.helper import VALUE", "lib/helper.py"),
        ("import importlib; VALUE = importlib.import_module('helper').VALUE", "helper.py"),
        ("import sys; sys.path.insert(0, __file__[:-7] + '../lib'); from helper import VALUE", "../lib/helper.py"),
    ],
)
def test_an_edited_module_is_read_again(tmp_path, imports, module):
    for value in (1, 2):
        files = {"mine.py": imports + DECLARES.format("mine"), module: f"VALUE = {value}"}
        experiment = loaded(tmp_path / "study", files)
        assert experiment.registry.find("det", "mine").function([], None) == value
        assert experiment.uses["det", "mine"] == experiment.files.keys() == files.keys()
    assert not list(tmp_path.rglob("__pycache__"))


def test_one_plugin_may_import_another(tmp_path):
    files = {"mine.py": "from base import det as basic" + DECLARES.format("mine"), "base.py": DECLARES.format("base")}
    experiment = loaded(tmp_path, files, files, ["mine", "base"])
    assert experiment.uses == {("det", "mine"): {"mine.py", "base.py"}, ("det", "base"): {"base.py"}}


def test_a_plugin_hides_nothing_that_is_installed(tmp_path):
    sys.modules.pop("colorsys", None)
    source = "from colorsys import rgb_to_hls\nfrom flint import fmpz" + DECLARES.format("mine")
    experiment = loaded(tmp_path, {"colorsys.py": source, "flint.py": "raise SystemExit"}, ["colorsys.py"])
    assert list(experiment.files) == ["colorsys.py"]


@pytest.mark.parametrize("fault", ["1 / 0", "def (", "raise SystemExit"])
def test_a_fault_in_an_imported_module_is_placed(tmp_path, fault):
    with pytest.raises(InputError, match=r"helper.py:2: the plug-in failed to load"):
        loaded(tmp_path, {"mine.py": "import helper", "helper.py": f"\n{fault}"})
