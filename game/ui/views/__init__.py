"""A view turns a frame into a picture of the road: from the top, from behind a car, or from its seat."""
