"""The defence: tickets, scores, timed sittings and practice."""
