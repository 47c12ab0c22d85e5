"""What the record knows of the ways by which work comes from outside: mail, Moodle and a watched folder."""
