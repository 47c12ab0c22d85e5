"""The record's tables, as numbered migrations. `store/after_migrations.py` does the rest for an old course."""
