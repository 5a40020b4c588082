"""What do random systems do? An ensemble for each value of one parameter, summarised in tables and figures."""
