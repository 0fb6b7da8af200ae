"""Hot loops, and the devices that run them."""
