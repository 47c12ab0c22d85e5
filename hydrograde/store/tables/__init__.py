"""The SQL of each subject. These functions decide nothing about a mark."""
