"""From a spec to a folder of files that is always whole."""
