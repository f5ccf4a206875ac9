"""What a parameter point leads to. No other package knows how that is encoded."""
