"""Files for people: handouts, keys, feedback and the gradebook."""
