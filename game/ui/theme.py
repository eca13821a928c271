"""The colours. Whatever a colour says is also said in words or by a shape."""

Colour = tuple[int, int, int]

BACKGROUND = (16, 19, 25)
PANEL = (27, 32, 42)
RAISED = (44, 52, 66)
TEXT = (233, 238, 245)
PALE = (196, 206, 218)  # for lesser words over the road
MUTED = (148, 160, 176)
GREEN = (48, 196, 145)
AMBER = (240, 180, 41)
RED = (242, 92, 78)
BLUE = (86, 180, 233)
PINK = (214, 130, 176)
STEEL = (160, 176, 192)
ALARM = (176, 32, 36)
VIOLET = (186, 164, 255)  # the guard

PAIRS = (AMBER, GREEN, BLUE, PINK)  # in the order of BARRIER_NAMES
CURVES = (*PAIRS, TEXT)  # and the barrier with traffic


def mix(first: Colour, second: Colour, share: float) -> Colour:
    (r, g, b), (red, green, blue) = first, second
    return round(r + (red - r) * share), round(g + (green - g) * share), round(b + (blue - b) * share)
