"""The one thing that pyproject.toml cannot say: find the packages, and add tables/records as gscreen/shipped."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages(include=["nrqed*", "allorder*", "fits*", "gscreen*"]), "gscreen.shipped"],
    package_dir={"gscreen.shipped": "tables/records"},
)
