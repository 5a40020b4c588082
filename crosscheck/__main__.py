"""`python -m crosscheck`."""

from crosscheck.cli.app import main

main()
