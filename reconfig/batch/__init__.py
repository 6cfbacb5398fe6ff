"""Many inputs at once, on a process pool or a Dask cluster."""
