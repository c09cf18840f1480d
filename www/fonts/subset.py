"""Cuts the page's two fonts down to the characters it shows.

Needs `pip install fonttools brotli`, and Debian's fonts-lmodern and fonts-inter-variable:

    python3 www/fonts/subset.py [ROOT]

ROOT is where those packages are installed or unpacked (default /). The subsets get names of
their own, as the GUST Font License asks of a derived font.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.varLib import instancer

MATH = "usr/share/texmf/fonts/opentype/public/lm-math/latinmodern-math.otf"
SANS = "usr/share/fonts/truetype/inter-vf/Inter-roman.var.ttf"


def span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


LETTERS = span(ord("a"), ord("z")) + span(ord("A"), ord("Z"))
# Browsers set a one-letter <mi> with the Mathematical Italic block, whose h is U+210E.
ITALICS = span(0x1D434, 0x1D467) + "\u210e" + span(0x1D6FC, 0x1D715)
ITALICS += "\U0001d716\U0001d717\U0001d719\U0001d71a"  # ϵ ϑ ϕ ϱ
SIGNS = " \u00a0.,_…()[]{|/+−=<>≤≥≠≈×·⋅⊗∂∇∑∫√‖⌊⌋⌈⌉′←∈"
MATH_TEXT = LETTERS + ITALICS + SIGNS + "0123456789πΓΔΘΛΞΣΦΨΩ"
SANS_TEXT = span(0x20, 0x7E) + "\u00a0é°±²³¹⁰⁴⁵⁶⁷⁸⁹⁻×·−–’“”…←→≤≈αεμπℓ"


def cut(font: TTFont, text: str, features: list[str]) -> TTFont:
    options = subset.Options(layout_features=features, hinting=False, desubroutinize=True)
    subsetter = subset.Subsetter(options)
    subsetter.populate(text=text)
    subsetter.subset(font)
    return font


def save(font: TTFont, family: str, file: str) -> None:
    for record in font["name"].names:
        if record.nameID in (1, 3, 4, 6):
            record.string = family.replace(" ", "") if record.nameID == 6 else family
    font.flavor = "woff2"
    font.save(Path(__file__).with_name(file))


def main() -> None:
    root = Path(sys.argv[1] if len(sys.argv) > 1 else "/")
    save(cut(TTFont(root / MATH), MATH_TEXT, []), "PGD Lab Math", "math.woff2")
    sans = cut(TTFont(root / SANS), SANS_TEXT, ["tnum"])
    save(instancer.instantiateVariableFont(sans, {"wght": (400, 600)}), "PGD Lab Sans", "sans.woff2")


if __name__ == "__main__":
    main()
