"""Everything read and judged: files, cells and verdicts."""
