"""The months' first letters in English, Russian and Ukrainian, each as a pattern."""

MONTHS = (
    "jan|янв|січ",
    "feb|фев|лют",
    "mar|мар|бер",
    "apr|апр|кві",
    "may|ма[йя]|тра",
    "jun|июн|чер",
    "jul|июл|лип",
    "aug|авг|сер",
    "sep|сен|вер",
    "oct|окт|жов",
    "nov|ноя|лис",
    "dec|дек|гру",
)
