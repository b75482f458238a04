"""The records that ship with gscreen: which there are, and how a request finds one."""
