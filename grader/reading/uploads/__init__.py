"""Finds the submitted files in folders and zips, and who sent them."""
