"""Reports of consistency tests: JSON, a page for each file, and an index and a summary of many."""
