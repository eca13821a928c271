"""Draws the sprites and the icon, and synthesises the sounds, in this folder. Run it after a change."""

import wave
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter

HERE = Path(__file__).parent
SIZE = (900, 360)  # a car, nose to the right, at 200 pixels a metre
RATE = 22050  # [Hz]
GLASS = (20, 28, 40, 255)


def layer() -> tuple[Image.Image, ImageDraw.ImageDraw]:
    image = Image.new("RGBA", SIZE, (255, 255, 255, 0))
    return image, ImageDraw.Draw(image)


def body() -> Image.Image:
    """In greys, which the game multiplies by each car's colour."""
    image, draw = layer()
    draw.rounded_rectangle((0, 0, 700, 359), 80, fill=(190, 190, 190))
    draw.rounded_rectangle((400, 0, 899, 359), 125, fill=(190, 190, 190))
    shine, draw = layer()
    draw.rounded_rectangle((30, 32, 870, 327), 100, fill=(255, 255, 255))
    alpha = image.getchannel("A")
    image.alpha_composite(shine.filter(ImageFilter.GaussianBlur(14)))
    draw = ImageDraw.Draw(image)
    for y, bend in ((95, 18), (264, -18)):
        draw.line((690, y, 850, y + bend), fill=(222, 222, 222), width=8)
    image.putalpha(alpha)
    return image


def trim(tail: int = 150, roof: int = 255) -> Image.Image:
    """The glass and the lamps, which keep their own colours. The rear window runs from tail to roof."""
    image, draw = layer()
    draw.rounded_rectangle((tail, 42, 680, 317), 85, fill=GLASS)
    draw.rounded_rectangle((roof, 70, 535, 289), 36, fill=(255, 255, 255, 0))
    for y in (42, 252):
        draw.rounded_rectangle((828, y, 878, y + 65), 24, fill=(255, 246, 205))
        draw.rounded_rectangle((4, y - 6, 40, y + 71), 16, fill=(120, 22, 26))
    return image


def icon() -> Image.Image:
    image = Image.new("RGBA", (512, 512))
    draw = ImageDraw.Draw(image)
    draw.rounded_rectangle((0, 0, 511, 511), 100, fill=(44, 47, 56))
    draw.ellipse((26, 250, 486, 450), fill=(50, 72, 92), outline=(240, 180, 41), width=18)
    draw.rounded_rectangle((166, 308, 346, 392), 30, fill=(48, 196, 145))
    draw.rounded_rectangle((250, 80, 430, 164), 30, fill=(242, 92, 78))
    return image.resize((128, 128), Image.Resampling.LANCZOS)


def seconds(length: float) -> NDArray[np.float64]:
    return np.arange(round(length * RATE), dtype=np.float64) / RATE


def chime(*pitches: float, each: float) -> NDArray[np.float64]:
    t = seconds(each)
    shape = np.minimum(t / 0.005, 1.0) * (1.0 - t / each) ** 2
    return np.concatenate([shape * (np.sin(2 * np.pi * f * t) + 0.25 * np.sin(4 * np.pi * f * t)) for f in pitches])


def engine() -> NDArray[np.float64]:
    """A whole number of cycles of every partial, so that it loops without a click at any pitch."""
    t = seconds(0.5)
    partials = ((40, 0.5), (80, 1.0), (120, 0.45), (160, 0.5), (240, 0.25), (320, 0.12), (82, 0.2))
    return np.asarray(sum(size * np.sin(2 * np.pi * f * t + f) for f, size in partials))


def crash() -> NDArray[np.float64]:
    t = seconds(0.7)
    noise = np.convolve(np.random.default_rng(1).normal(size=len(t)), np.ones(6) / 6, "same")
    return np.asarray(noise * np.exp(-7 * t) + np.sin(2 * np.pi * 65 * t) * np.exp(-9 * t))


def save_sound(name: str, samples: NDArray[np.float64]) -> None:
    with wave.open(str(HERE / f"{name}.wav"), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes((samples / np.abs(samples).max() * 26000).astype("<i2").tobytes())


def main() -> None:
    for name, image in (("car-body", body()), ("car-trim", trim()), ("car-estate", trim(60, 125))):
        image.resize((450, 180), Image.Resampling.LANCZOS).save(HERE / f"{name}.png", optimize=True)
    icon().save(HERE / "icon.png", optimize=True)
    save_sound("engine", engine())
    save_sound("contact", crash())
    save_sound("count", chime(520, each=0.15))
    save_sound("go", chime(1040, each=0.3))
    save_sound("warning", chime(930, 740, each=0.11))
    save_sound("merged", chime(660, 830, 990, each=0.11))


if __name__ == "__main__":
    main()
