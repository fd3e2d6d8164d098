"""What is particular to each model's page: its diagrams and extra panels."""

from . import aging_standby, k_out_of_n, series_coverage, shared_spare, switch_reboot, system

VIEWS = {
    view.model: view
    for view in (
        shared_spare.VIEW,
        series_coverage.VIEW,
        k_out_of_n.VIEW,
        switch_reboot.VIEW,
        aging_standby.VIEW,
        system.VIEW,
    )
}
