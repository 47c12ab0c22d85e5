"""Variant tables and equipment catalogues, and which student gets which variant."""
