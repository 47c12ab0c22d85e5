"""What to tell the sender of a file that we cannot read."""

from variants.messages import Text, _

EMPTY = _("The file is empty. Save the workbook and send it again.")
DAMAGED = _(
    "The file is damaged or cut off, perhaps by an unfinished download. Download or save it again, and check that it "
    "opens."
)
PASSWORD = _("The file is protected with a password. Remove the password, save it and send it again.")
PDF = _("This is a PDF, which has no cells to read. Send the spreadsheet itself (.xlsx).")
PICTURE = _("This is a photo or a screenshot. Type the values into the spreadsheet and send that (.xlsx).")
XLSB = _("This is a binary Excel workbook (.xlsb). Use Save As and choose Excel Workbook (.xlsx).")
NUMBERS = _("This is an Apple Numbers file. In Numbers choose File, Export To, Excel, and send the .xlsx file.")
WORD = _("This is a Word or similar text document. Send the spreadsheet itself (.xlsx).")
MARKUP = _(
    "This is a web page or an XML file. If it opens in a spreadsheet program, save it from there as .xlsx; otherwise "
    "download the workbook again."
)
ARCHIVE = _("This is an archive, not a spreadsheet. Unpack it and use the files from inside.")
LETTER = _("This is a saved letter. Open it, save its attachments, and use those.")
OUTLOOK = _("This is an Outlook letter, or its wrapping (winmail.dat). Open it in Outlook, and save its attachments.")
LINK = _("This is only a link to a file. Download the spreadsheet itself as .xlsx and send that.")
UNKNOWN = _("This is not a spreadsheet. The formats that can be read are xlsx, xlsm, xls, ods and CSV.")


def packed(kind: str) -> Text:
    return _(
        "This is a {kind} archive, which cannot be opened here. Unpack it and use the files from inside.", kind=kind
    )
