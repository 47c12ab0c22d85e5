"""The defence: questions drawn from a student's own work, their words, and the slips and the key on paper."""
