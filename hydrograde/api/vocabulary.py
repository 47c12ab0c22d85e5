"""The names that an author writes an assignment with. docs/python.md shows how."""

from solutions.figures.charts import Axis, Chart, DataTable, Heading, Line, Panel, Point
from solutions.figures.schemes import Dimension, Label, Pipe, Scheme, Stroke, Symbol, Tank
from solutions.model.assignment import Assignment
from solutions.model.choices import Between, OneOf
from solutions.model.editions import EarlierMethod
from solutions.model.method import Method
from solutions.model.questions import Explain
from solutions.model.steps import Draw, Place
from solutions.physics.curves import Curve, through
from solutions.physics.dead_ends import NoSolution
