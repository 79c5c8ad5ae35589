"""Tables, claims, plots and comparisons. They read records and manifests, and nothing else."""
