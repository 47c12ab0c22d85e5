"""The start page: this user's courses, and a student's check. Each open course has a server process of its own."""
