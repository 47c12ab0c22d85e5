"""What leaves a course: the table of marks, the files for Moodle, and the class report."""
