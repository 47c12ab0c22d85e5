"""The student's pages. Every one lies under the student's own link, and names no other person."""
