"""Drawings: from a photo, a scan, placed points or a workbook's chart to a verdict for each curve."""
