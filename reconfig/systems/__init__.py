"""The built-in families of systems, one module each."""
