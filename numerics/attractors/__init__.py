"""Where orbits end up, from many starts. This is evidence from finite runs, never a proof."""
