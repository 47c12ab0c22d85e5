"""The instructor's decisions on one work, and the queue of those that need one."""
