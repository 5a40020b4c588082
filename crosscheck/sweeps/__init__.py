"""Runs an ensemble for each value of one parameter, and summarises it in tidy tables and figures."""
