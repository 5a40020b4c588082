"""Results for whole families of systems. Each is derived when it runs, and is also a plain function."""
