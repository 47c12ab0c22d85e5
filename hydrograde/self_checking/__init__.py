"""One HTML file in which students check their workbooks, with our own grader under Pyodide."""
