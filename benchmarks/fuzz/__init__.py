"""Fuzzes the parsers that we wrote. Linux only; it needs `pip install atheris`.

python -m benchmarks.fuzz [--minutes 10] [--folder DIR] [PARSER...]
python -m benchmarks.fuzz --replay FILE PARSER

The parsers are xlsx, ods, numbers, roster, task-code, worksheet and backup; by default all run, one after another.
After its minutes, each gets a tenth as long of inputs stretched to 100 kB, which show work that grows too fast.

A finding is any exception but the product's own refusal, a broken promise that `targets.py` asserts, or an input that
exceeds the caps in `engine.py`. The run goes on, and keeps the first input of each kind, with its traceback, in
DIR/PARSER/findings. DIR is by default a new temporary folder; name an earlier one to go on from its corpus.
The exit status is 1 if anything was found.
"""
