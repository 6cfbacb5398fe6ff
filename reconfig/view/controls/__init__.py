"""What only the window has: keys, buttons, dialogs and the pointer."""
