"""What every layer needs: errors, files, documents, threads, limits and fingerprints."""
