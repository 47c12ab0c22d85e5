"""The web application. Students reach it by personal links, and the instructor runs the course in it."""
