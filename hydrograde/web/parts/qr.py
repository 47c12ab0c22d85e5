"""A QR code for a page."""

from markupsafe import Markup

QUIET_ZONE = 4


def qr_svg(text: str) -> Markup:
    from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel  # Slow to import.

    code = QRCode(None, QRErrorCorrectLevel.M)
    code.addData(text)
    code.make()
    size = code.getModuleCount()
    dark = "".join(f"M{x} {y}h1v1h-1z" for y in range(size) for x in range(size) if code.isDark(y, x))
    box = f"{-QUIET_ZONE} {-QUIET_ZONE} {size + 2 * QUIET_ZONE} {size + 2 * QUIET_ZONE}"
    return Markup('<svg class="qr" role="img" aria-label="{}" viewBox="{}"><path d="{}"/></svg>').format(
        text, box, dark
    )
