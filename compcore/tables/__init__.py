"""Reading tables as people save them. Whatever is ambiguous is refused, never guessed."""
