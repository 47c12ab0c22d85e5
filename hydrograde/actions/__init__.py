"""One module for each thing that a person does. The command line, the browser and Python all call these."""
