"""The parts of the screen. Each draws one aspect of a session, and answers the pointer."""
