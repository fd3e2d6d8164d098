"""What is particular to each model's page: its diagrams and extra panels, in a module with the model's name."""

from importlib import import_module

from engine.models import MODELS

from ..tabs.view import View

VIEWS: dict[str, View] = {name: import_module(f".{name}", __name__).VIEW for name in MODELS}
