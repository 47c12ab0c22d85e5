"""The parts of the installation and their curves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solutions.model.method import Method
from solutions.physics.arrays import Array
from solutions.physics.curves import HAND_REACH, Curve, Join, in_parallel, in_series, through
from solutions.physics.hydraulics import altshul_friction, pipe_head_loss, reynolds_number

PIPES = (1, 2, 3)
Row = tuple[float, ...]


@dataclass(frozen=True)
class Pipe:
    length: float
    bore: float
    bends: float
    bend_loss: float
    roughness: float
    viscosity: float
    g: float

    def losses(self, largest_flow: float) -> Curve:
        """The true curve of head loss against flow."""

        def loss(flows: Array) -> Array:
            reynolds = reynolds_number(np.maximum(flows, 1e-12), self.bore, self.viscosity)
            friction = altshul_friction(reynolds, self.roughness, self.bore)
            return pipe_head_loss(flows, friction, self.length, self.bore, self.bends * self.bend_loss, self.g)

        return Curve.of(loss, 0, largest_flow)


@dataclass(frozen=True)
class Pump:
    points: tuple[Any, ...]

    @property
    def flows(self) -> list[float]:
        return [point.flow for point in self.points]

    @property
    def last_flow(self) -> float:
        return max(self.flows)

    @property
    def reach(self) -> float:
        """How far the curves are continued."""
        return 2 * self.last_flow

    def heads(self, join: Join = Join.SMOOTH, miss: float = np.inf) -> Curve:
        return through(self.flows, [point.head for point in self.points], join, end=self.reach, miss=miss)

    def efficiencies(self, join: Join = Join.SMOOTH, miss: float = np.inf) -> Curve:
        return through(self.flows, [point.efficiency for point in self.points], join, end=self.reach, miss=miss)


@dataclass(frozen=True)
class ReliefValve:
    points: tuple[Any, ...]

    def spill(self, head: Any) -> Any:
        """The valve's flow: none up to the head at which it opens, then along a straight line."""
        opening, full = self.points
        return np.maximum(head - opening.head, 0) * full.flow / (full.head - opening.head)

    def beside(self, pump_curve: Curve) -> Curve:
        """The joint curve of pump and valve, on the falling side of the pump's curve."""
        flows = pump_curve.xs - self.spill(pump_curve.ys)
        start = int(np.argmin(flows))
        return Curve(flows[start:], pump_curve.ys[start:])


def drawn_losses(flows: tuple[float, ...], losses: tuple[float, ...], join: Join, miss: float) -> Curve:
    """A pipe's curve from the origin through a student's own table."""
    return through((0, *flows), (0, *losses), join, end=HAND_REACH * max(flows), miss=miss)


def network_curve(static_head: float, suction: Curve, first_branch: Curve, second_branch: Curve) -> Curve:
    losses = in_series(suction, in_parallel(first_branch, second_branch))
    return Curve(losses.xs, losses.ys + static_head)


def relieved_flow(pump_curve: Curve, valve: ReliefValve, network: Curve) -> float:
    """The flow that reaches the network when the valve spills the rest."""
    return valve.beside(pump_curve).falls_through(network.at)


def declare(work: Method) -> None:
    """The parts as the givens describe them."""
    for pipe in PIPES:
        own = {name: f"{name}_{pipe}" for name in ("length", "bore", "bends")}
        work.helper(f"pipe_{pipe}", uses=own)(Pipe)
    work.helper("pump", uses={"points": "pump_points"})(Pump)
    work.helper("relief_valve", uses={"points": "valve_points"})(ReliefValve)
