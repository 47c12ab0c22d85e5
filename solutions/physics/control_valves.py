"""A control valve in a pipeline: the head that it takes, its flow coefficient and its gain."""

from solutions.physics.pipelines import head_loss

BAR = 1e5
RESERVE = 1.3
PRINTED_KV_FACTOR, EXACT_KV_FACTOR = 0.03, 1000**-0.5


def max_resistance(resistance: float) -> float:
    """a_max = 1.3·a: a line's resistance with its valve, at the largest flow that the valve controls.

    Units: a and a_max in s²/m⁵.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (33) and example 1.

    >>> round(max_resistance(35.03), 3)
    45.539
    """
    return RESERVE * resistance


def valve_head(available_head: float, resistance: float, flow: float) -> float:
    """h = H − aQ²: the valve takes the head that the line leaves.

    Units: H in m, a in s²/m⁵, Q in m³/s; h in m.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (26) and example 2, which prints 0.199.

    >>> round(valve_head(9.35 + 4.1 - 13, 3.509, 0.2674), 3)
    0.199
    """
    return available_head - head_loss(resistance, flow)


def flow_coefficient(flow: float, density: float, drop: float, factor: float = PRINTED_KV_FACTOR) -> float:
    """K_v = 0.03·Q·√(ρ/Δp), with Δp in bar. The 0.03 stands for 1/√1000.

    Units: Q in m³/s, ρ in kg/m³, the drop in Pa; K_v in m³/s.
    Range: Δp > 0.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (32).

    With the exact factor, K_v is the flow of water at a drop of one bar; four bar drive twice as much:

    >>> round(flow_coefficient(0.2, 1000, 4e5, EXACT_KV_FACTOR), 6)
    0.1
    >>> round(flow_coefficient(0.2, 900, 1e5), 6)  # 0.03·0.2·30
    0.18
    """
    return factor * flow * (density / (drop / BAR)) ** 0.5


def gain(flow: float, max_flow: float, drop: float, shut_drop: float, kv: float, slope: float, travel: float) -> float:
    """G = (Q/Q_max)·(Δp/Δp_0)·(α_full/K_v)·dK_v/dα: the change of flow, as a share of Q_max, per full travel.

    Units: flows and K_v in m³/s, drops in Pa, the travel in degrees, the slope in m³/s per degree; G has none.
    Range: the available head and the line's resistance stay constant.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, appendix 1, defines G = dq/dh. This form follows from that with its (26) and (32).

    A linear valve that takes the whole head has a gain of 1, and one that takes half of it has 0.5:

    >>> gain(flow=1, max_flow=1, drop=5e4, shut_drop=1e5, kv=45, slope=0.5, travel=90)
    0.5
    """
    return flow / max_flow * drop / shut_drop * travel * slope / kv
