"""What our workbooks are built from: styles, cells and rows."""
