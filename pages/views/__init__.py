"""What is particular to each model's page: its diagrams and extra panels."""

from . import series_coverage, shared_spare

VIEWS = {view.model: view for view in (shared_spare.VIEW, series_coverage.VIEW)}
