"""The pages of the class: its lists, and each student."""
