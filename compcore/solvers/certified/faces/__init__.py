"""The proof for a rational model of any number of states, face by face."""
