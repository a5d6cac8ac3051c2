"""Draws times as bars, in SVG."""

from html import escape


def bars(title: str, times: dict[str, float]) -> str:
    top, step, left, widest = 44, 28, 110, 420
    height = top + step * len(times) + 8
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="620" height="{height}"'
        ' font-family="sans-serif" font-size="14">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="12" y="24" font-weight="bold">{escape(title)}</text>',
    ]
    for position, (name, seconds) in enumerate(sorted(times.items(), key=lambda item: item[1])):
        y, width = top + step * position, widest * seconds / max(times.values())
        colour = "#0b62a4" if name == "reason" else "#999"
        parts += [
            f'<text x="{left - 8}" y="{y + 15}" text-anchor="end">{escape(name)}</text>',
            f'<rect x="{left}" y="{y}" width="{width:.1f}" height="20" fill="{colour}"/>',
            f'<text x="{left + width + 6:.1f}" y="{y + 15}">{seconds:.2f} s</text>',
        ]
    return "\n".join(parts) + "\n</svg>\n"
