"""The types of piston pump, and their flow and power."""

from dataclasses import dataclass

from solutions.physics.dead_ends import NoSolution
from solutions.physics.hydraulics import circle_area
from variants.messages import Text, _

# The lecture writes v = 0.5·X·n, and its range and its example rest on that. The true mean speed is 2·X·n.
PISTON_SPEED_FACTOR = 0.5


@dataclass(frozen=True)
class PumpType:
    key: str
    name: Text
    pistons: int
    chambers: int

    @property
    def double_acting(self) -> bool:
        return self.chambers > self.pistons


SINGLE_ACTING = PumpType("single-acting", _("Single-acting pump"), 1, 1)
DOUBLE_ACTING = PumpType("double-acting", _("Double-acting pump"), 1, 2)
TRIPLEX = PumpType("triplex", _("Triplex single-acting pump"), 3, 3)
DUPLEX = PumpType("duplex", _("Duplex double-acting pump"), 2, 4)
PUMP_TYPES = (SINGLE_ACTING, DOUBLE_ACTING, TRIPLEX, DUPLEX)


def displacement(bore: float, stroke: float, pistons: float = 1, chambers: float = 1, rod_diameter: float = 0) -> float:
    """V = (z·F − (z − i)·f)·S, for one turn of the crank. A rod passes through each piston's second chamber.

    Units: the sizes in m; V in m³.
    Range: one or two chambers z for each of the i pistons.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya, which has F·S for one chamber and (2F − f)·S for two.

    (2·78.54 − 19.63) cm² · 20 cm, in litres:

    >>> round(1000 * displacement(0.1, 0.2, pistons=1, chambers=2, rod_diameter=0.05), 3)
    2.749
    """
    return (chambers * circle_area(bore) - (chambers - pistons) * circle_area(rod_diameter)) * stroke


def swept_flow(
    bore: float, stroke: float, speed: float, pistons: float = 1, chambers: float = 1, rod_diameter: float = 0
) -> float:
    """Q = V·n, for any sizes. `theoretical_flow` also checks that the rod fits.

    Units: the sizes in m, n in turns a second; Q in m³/s.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya.

    78.54 cm² · 20 cm, twice a second, in l/s:

    >>> round(1000 * swept_flow(0.1, 0.2, 2), 3)
    3.142
    """
    return displacement(bore, stroke, pistons, chambers, rod_diameter) * speed


def theoretical_flow(
    bore: float, stroke: float, speed: float, pistons: float, chambers: float, rod_diameter: float = 0
) -> float:
    """Q = (z·F − (z − i)·f)·S·n: the flow of a pump with no leaks.

    Units: the sizes in m, n in turns a second; Q in m³/s.
    Range: a rod that passes through a chamber is thinner than its piston. Otherwise it raises NoSolution.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya.

    Its exercise 3 is 2·(2·50.27 − 12.57) cm² · 15 cm · 100 rpm, in l/min:

    >>> round(60_000 * theoretical_flow(0.08, 0.15, 100 / 60, pistons=2, chambers=4, rod_diameter=0.04), 1)
    263.9
    """
    if chambers > pistons and rod_diameter >= bore:
        raise NoSolution
    return swept_flow(bore, stroke, speed, pistons, chambers, rod_diameter)


def delivered_flow(bore: float, stroke: float, speed: float, volumetric_efficiency: float) -> float:
    """Q = πD²/4·S·n·η_vol: the actual flow of one single-acting cylinder.

    Units: the sizes in m, n in turns a second, η_vol as a fraction; Q in m³/s.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya, and its example of a feed pump.

    >>> round(delivered_flow(0.4, 0.3, 200 / 60, 0.9), 3)
    0.113
    """
    return swept_flow(bore, stroke, speed) * volumetric_efficiency


def delivery_coefficient(flow: float, theoretical_flow: float) -> float:
    """η = Q/Q_theor.

    Units: both flows in m³/s; η is a fraction.
    Range: 0.85 to 0.98 in service.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya.

    >>> round(delivery_coefficient(0.045, 0.05), 6)
    0.9
    """
    return flow / theoretical_flow


def piston_speed(stroke: float, speed: float) -> float:
    """v = 0.5·S·n, which is a quarter of the true mean speed.

    Units: S in m, n in turns a second; v in m/s.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya, and its example of a triplex pump.

    >>> round(piston_speed(0.231, 5.19), 2)
    0.6
    """
    return PISTON_SPEED_FACTOR * stroke * speed


def power_from_pressure(pressure: float, flow: float, efficiency: float) -> float:
    """N = pQ/η.

    Units: p in Pa, Q in m³/s, η as a fraction; N in W.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya, and its example of a triplex pump.

    >>> round(power_from_pressure(441_450, 3 * 0.02, 0.8 * 0.95 * 0.95) / 1000, 1)
    36.7
    """
    return pressure * flow / efficiency


def drive_power(shaft_power: float, reserve: float, transmission_efficiency: float) -> float:
    """N_mot = φ·N/η_tr: the motor's power, with a reserve for overloads.

    Units: both powers in W; φ and η_tr have none.
    Range: φ is 1 to 1.15 for large pumps, and 1.2 to 1.5 for small ones.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya.

    >>> round(drive_power(9200, reserve=1.1, transmission_efficiency=0.92))  # 1.1·10 000
    11000
    """
    return reserve * shaft_power / transmission_efficiency
