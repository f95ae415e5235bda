"""The requester's search for the best rule of each family."""
