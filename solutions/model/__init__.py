"""Steps, their kinds, editions, units and the solver."""
