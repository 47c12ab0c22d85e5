"""The record: all SQL, its migrations and backups, and the stored forms."""
