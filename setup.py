"""What pyproject.toml cannot say: which folders become which packages."""

from setuptools import find_packages, setup

TOP_LEVEL = ("algos", "experiments", "generators")

setup(
    package_dir={"eliminant": "src/eliminant"} | {f"eliminant.{name}": name for name in TOP_LEVEL},
    packages=find_packages("src")
    + [f"eliminant.{name}" for name in find_packages(include=[f"{top}*" for top in TOP_LEVEL])],
)
