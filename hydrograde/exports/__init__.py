"""What the instructor takes away: the table of marks, the statement, the class report, and zips of documents."""
