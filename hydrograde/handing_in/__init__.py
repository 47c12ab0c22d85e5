"""Files come in, by the student's page, a folder or a zip. They are stored, read, matched with a task and graded."""
