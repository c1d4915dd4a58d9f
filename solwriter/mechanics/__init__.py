"""What a beam does, found without steps: the reference that every method is held to."""
