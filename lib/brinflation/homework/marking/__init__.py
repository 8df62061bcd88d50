"""Marking what students hand in, without running any of it.

    files       finds the notebooks in a folder or a zip, within limits on size
    notebook    reads one notebook's name, answers and words
    key         reads the lecturer's key
    marks       gives each notebook to a student, and compares it with their key
    page        sets the written answers side by side

nbgrader and otter-grader mark by running the student's code, against tests that a class shares.
"""
