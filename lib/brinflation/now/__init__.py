"""Brazil now: the five papers' questions, on the latest data. The page and the command share it.

``series`` chooses the data, ``forecasts`` and ``measures`` compute, ``report`` finds the words, and
``figures`` draws. Nothing here may assume what the data show, or when any series ends.
"""
