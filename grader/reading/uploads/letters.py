"""The attachments of a letter that was saved as a file (.eml)."""

from email import message_from_bytes, policy

# A signature's logo, and not a photo that was pasted into the letter.
LOGO_BYTES = 30_000


def attachments(data: bytes) -> list[tuple[str, bytes]]:
    """Each with its name. Those of forwarded letters are among them."""
    found = []
    for number, part in enumerate(message_from_bytes(data, policy=policy.default).walk()):
        content, kind, name = part.get_payload(decode=True), part.get_content_maintype(), part.get_filename("")
        if not isinstance(content, bytes) or not content:
            continue
        is_logo = kind == "image" and "Content-ID" in part and len(content) < LOGO_BYTES
        if (name or kind != "text") and not is_logo and "signature" not in part.get_content_subtype():
            found.append((name.replace("\\", "/").rpartition("/")[2] or str(number), content))
    return found
