"""Trains the speaker's model: the network that scores tract lengths, and the typical tone of each kind of voice."""
