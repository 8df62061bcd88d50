"""Marking what students hand in, without running any of it.

    files       finds the notebooks in a folder or a zip, within limits on size
    cells       reads a notebook's cells
    named       reads its named answers
    notebook    reads its name, its words and its pictures
    key         reads the lecturer's key
    owners      says whose each file is
    marks       chooses each student's notebook, and compares it with their key
    page        sets the written answers side by side
    workbook    has a place for the marks that the lecturer gives

nbgrader and otter-grader mark by running the student's code, against tests that a class shares.
"""
