"""Rest points in double precision with error bounds, and at high precision where the bounds cannot decide."""
