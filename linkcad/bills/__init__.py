"""The bill of parameters, the motion table and the plots, in words. One module for each kind."""
