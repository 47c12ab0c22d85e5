"""Sentences that earlier releases have stored. They stand here so that they keep their translations."""

from variants.messages import _

STORED = (
    _("Fewer than three of the page's corner codes can be read. Take it again, sharp and with all four in view."),
    _(
        "It is not a hydrograde workbook, or its task code was deleted. Send the workbook that was issued. A "
        "student's own spreadsheet can be marked with --assignment and --variant."
    ),
    _(
        "The assignment has changed since this task was issued ({changes}), so a person must look. The instructor can"
        " restore its file, make the change a new edition, or accept it when regrading (--accept-changes)."
    ),
)
