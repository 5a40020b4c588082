"""Any result as columns, for pandas and for reading."""
