"""The editor as a program of the desktop, with an icon and a place in the menu."""
