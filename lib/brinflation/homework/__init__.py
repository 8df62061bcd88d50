"""Assignments on mystery data: a simulated sample for each student, and a key for the lecturer.

Each chapter has a module with ``simulate``, which draws a hidden truth and a sample from it, and
``analyse``, which follows the questions in ``questions/`` and sees only the sample. Both name their
quantities alike, so the key can set them side by side. Where the last question needs a
simulation, ``stress`` gives its draws. ``ASKED`` lists what a student hands in for each question.
"""

Facts = dict[str, str | int | float]
