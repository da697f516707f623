"""The `thermaudit` command."""
