"""Jobs in child processes, so that one that hangs or runs out of memory fails alone."""

from grader.processes.pool import run_in_lanes, run_jobs
from grader.processes.protocol import Failure

__all__ = ["Failure", "run_in_lanes", "run_jobs"]
