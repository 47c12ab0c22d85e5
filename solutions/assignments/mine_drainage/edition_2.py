"""How the second edition differed. It gave points for two checks that every allowed pump passes, and gave Σξ."""

from dataclasses import replace

from solutions.assignments.mine_drainage import figures
from solutions.model.editions import EarlierMethod
from variants.messages import _


def differences(earlier: EarlierMethod) -> None:
    earlier.written.clear()
    earlier.points |= {"stable": 0.5, "economical": 0.5, "shutoff_head": 1.5, "working_efficiency": 1.5}
    earlier.points |= {"min_flow": 4, "estimated_head": 4}
    earlier.drop("drainage_scheme", "fits_inlet", "suction_fittings", "delivery_fittings")
    earlier.did_not_show(figures.inlet_table, figures.fitting_table)
    earlier.givens = {key: replace(given, printed=True) for key, given in earlier.givens.items()}
    earlier.assumptions[:2] = (
        _(
            "The loss coefficients are those of the manual's example. Use the sums given here, not the manual's "
            "appendix."
        ),
        _("The pump's inlet is taken to be no wider than the suction pipe."),
    )
