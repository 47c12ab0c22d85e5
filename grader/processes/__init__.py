"""Jobs in child processes, so that one that hangs or runs out of memory fails alone."""
