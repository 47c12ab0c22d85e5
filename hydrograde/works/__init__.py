"""A work is one student's assignment. Looking at works and their history; deadlines, release and withdrawal."""
