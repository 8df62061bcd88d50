"""The book in another language, made from the English sources and gettext catalogues.

``passages`` finds the words in a file, ``edition`` puts their translations in their places, and
``twins`` links the built pages.
"""
