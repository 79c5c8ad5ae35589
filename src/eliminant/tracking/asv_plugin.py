"""The asv environment type "eliminant", which borrows the packages of the environment that asv runs in.

asv would otherwise install Eliminant from a package index. This way nothing is downloaded or compiled, and every
commit of a user's method is measured with the same Eliminant.
"""

import os
import site
import sys
import sysconfig
import venv
from pathlib import Path
from typing import Any

from asv.environment import Environment


class BorrowedEnvironment(Environment):  # type: ignore[misc]
    tool_name = "eliminant"

    def __init__(self, conf: Any, python: str, requirements: dict[str, str], variables: Any) -> None:
        self._requirements = requirements
        super().__init__(conf, python, requirements, variables)
        # Where the suite finds the commit's plug-ins. asv's own ASV_BUILD_DIR is set only while it installs.
        self._global_env_vars["ASV_CHECKOUT_DIR"] = os.path.join(self._build_root, conf.repo_subdir)

    @classmethod
    def matches(cls, python: str) -> bool:
        return python == sysconfig.get_python_version()

    def check_presence(self) -> bool:
        """Never reused, as it is made in a moment and the lender may have changed."""
        return False

    def _setup(self) -> None:
        venv.create(self._path, symlinks=True)
        own = Path(sysconfig.get_path("purelib", "venv", {"base": self._path}))
        lenders = [os.path.abspath(folder) for folder in sys.path if folder.endswith("-packages")]
        # addsitedir also follows the lender's own .pth files, on which editable installs depend.
        lines = [f"import site; site.addsitedir({folder!r})\n" for folder in lenders or site.getsitepackages()]
        (own / "borrowed.pth").write_text("".join(lines), encoding="utf-8")

    def run(self, args: list[str], **options: Any) -> Any:
        return self.run_executable("python", args, **options)
