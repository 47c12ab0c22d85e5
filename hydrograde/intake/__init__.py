"""Files from other people: read in processes of their own, matched with the record, and marked."""
