"""Reading equations, plain or LaTeX, without executing them; and writing them for people."""
