"""Each thing that an instructor does, as a function of the Python interface. The command line calls these too."""
