"""What every estimator asks of its data: numbers, in time order, with nothing missing.

``timelines`` recognises the dates that an index spells, ``calendars`` reasons about their spacing,
``tables`` checks one input, ``pairing`` matches several, ``labels`` keeps names from acting, and
``arrays`` prepares the numbers for a regression.
"""

from .arrays import (
    DEPENDENT,
    NOISE,
    Floats,
    dependent_columns,
    lag_matrix,
    qr_triangle,
    standardised,
    transposed,
)
from .calendars import future_index, list_dates, locate, place_in_year
from .labels import distinct, flat, from_pairs, listed, pairs, positions
from .pairing import common_sample, on_one_calendar, paired, shifted
from .tables import (
    CONVENTIONS,
    Convention,
    as_frame,
    as_series,
    check_independent,
    check_length,
    check_varies,
    numeric_frame,
    only_column,
)
from .timelines import timeline
