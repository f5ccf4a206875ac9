"""The equilibria of any number of states, face by face."""
