"""Everything printed: task sheets, workbooks, keys, feedback and gradebooks."""
