"""The slides and the PDF, which take their figures and text from the built pages."""
