"""Claims about purely competitive Lotka-Volterra systems, n' = n (1 - kappa n)."""

SOURCE = "Abramson and Zanette, “Statistics of extinction and survival in Lotka-Volterra systems”"
