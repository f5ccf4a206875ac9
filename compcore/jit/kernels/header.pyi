CACHED: bool
