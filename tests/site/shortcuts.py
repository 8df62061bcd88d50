"""Code to run before a page, which spares it work that a test does not look at."""

# Every setting of a widget is still computed and plotted, and every other figure is drawn as SVG.
FEW_PICTURES = """
from brinflation.display import figures as _figures, widgets as _widgets
_figures.to_png = _widgets.to_png = lambda figure: ''
_widgets.to_svg = lambda figure, *_: _figures.plt.close(figure) or ''"""
FEW_SAMPLES = """
from brinflation.papers import studies as _studies
_simulate = _studies.simulate_worlds
_studies.simulate_worlds = lambda draws, measure, _, *rest: _simulate(draws, measure, 30, *rest)"""
