"""The round by files: Moodle's offline grading worksheet, and the zips to upload."""
