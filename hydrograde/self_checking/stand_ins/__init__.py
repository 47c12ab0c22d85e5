"""What the browser gets in place of two compiled libraries, which a copy of the runtime may lack."""
