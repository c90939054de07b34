"""The server side of the design editor: its page, and the replies that keep it live."""
