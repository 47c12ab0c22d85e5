"""What our PDFs are built from: pages, fonts, formulas, charts and schemes."""
