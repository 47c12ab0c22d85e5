"""Reads class lists, however a dean's office lays them out."""
