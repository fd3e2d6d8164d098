"""The folder installs as one package, standby_lab. pyproject.toml cannot find packages under another name."""

from setuptools import find_packages, setup

found = find_packages(include=["engine", "engine.*", "pages", "pages.*"])
setup(packages=["standby_lab", *(f"standby_lab.{name}" for name in found)])
