"""What an author writes an assignment with. docs/author.md shows how."""

from solutions.assignment import Assignment
from solutions.choices import Between, OneOf
from solutions.curves import Curve, through
from solutions.figures import Axis, Chart, DataTable, Heading, Line, Panel, Point
from solutions.method import Method
from solutions.schemes import Dimension, Label, Pipe, Scheme, Stroke, Symbol, Tank
from solutions.steps import Draw, NoSolution, Place

__all__ = [
    "Assignment",
    "Axis",
    "Between",
    "Chart",
    "Curve",
    "DataTable",
    "Dimension",
    "Draw",
    "Heading",
    "Label",
    "Line",
    "Method",
    "NoSolution",
    "OneOf",
    "Panel",
    "Pipe",
    "Place",
    "Point",
    "Scheme",
    "Stroke",
    "Symbol",
    "Tank",
    "through",
]
