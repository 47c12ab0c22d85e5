"""Jobs in worker processes. The code lives in the grader, which calculates formulas the same way."""

from grader.processes import Failure, run_jobs

__all__ = ["Failure", "run_jobs"]
