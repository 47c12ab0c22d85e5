"""Gives students their tasks, and prints their handouts and the worked keys."""
