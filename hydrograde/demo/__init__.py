"""The demo: a round on simulated students, with their simulated workbooks and photos."""
