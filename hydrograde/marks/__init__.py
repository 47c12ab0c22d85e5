"""The rules of the mark, with no input or output: `assessment.assess` turns a work's facts into all that is shown."""
