"""The course's students: class lists, corrections, merges and removal."""
