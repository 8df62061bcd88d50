import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import brinflation as bi


def sgs(series):
    return [{"data": date.strftime("01/%m/%Y"), "valor": str(v)} for date, v in series.items()]


def test_an_update_reports_revisions_and_leaves_the_bundled_vintage(service):
    bundled = bi.load("igp_di")
    fresh = pd.concat([bundled["2000":], pd.Series([0.3], [bundled.index[-1] + 1])])
    fresh["2010-05"] += 0.1
    service.reply = lambda _: sgs(fresh)
    igp, fixed = bi.update(["igp_di", "pnadc_employed"])
    assert (igp.status, fixed.status) == ("updated", "fixed")
    assert list(igp.revisions.index.astype(str)) == ["2010-05"]
    assert "1 new" in igp.message and "before 2000-01 kept" in igp.message
    latest = bi.load("igp_di", vintage="latest")
    assert (len(latest), latest.attrs["source"]) == (len(bundled) + 1, "sgs 190")
    assert bi.load("igp_di").equals(bundled)


def test_a_rebased_series_is_reported_and_never_spliced(service):
    service.reply = lambda _: sgs(bi.load("industrial_production")["2010":] / 2)
    (report,) = bi.update("industrial_production")
    assert report.status == "rebased"
    assert str(bi.load("industrial_production", "latest").index[0]) == "2010-01"


def test_older_values_are_not_joined_where_the_seam_would_show(service):
    fresh = bi.load("industrial_production")["2010":].copy()
    fresh["2010"] *= 1.005
    service.reply = lambda _: sgs(fresh)
    assert "is not joined" in bi.update("industrial_production")[0].message


def test_a_failed_or_interrupted_update_leaves_the_old_files(service, monkeypatch):
    def files():
        return {path.name: path.read_bytes() for path in service.folder.iterdir()}

    def interrupt(_):
        raise KeyboardInterrupt

    igp = bi.load("igp_di")
    service.reply = lambda _: sgs(igp)
    bi.update("igp_di")
    before = files()
    for reply in ((504, ""), sgs(igp[:-5])):
        service.reply = lambda _, reply=reply: reply
        assert bi.update("igp_di")[0].status == "failed"
    service.reply = lambda _: sgs(igp + 1)
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        bi.update("igp_di")
    assert files() == before


def test_files_of_format_1_open(service):
    with pytest.warns(UserWarning, match="has not been updated"):
        assert bi.load("ipca", "latest").equals(bi.load("ipca"))
    service.folder.mkdir()
    (service.folder / "ipca.csv").write_text("date,value\n2026-01,0.5\n2026-02,\n2026-03,0.7\n")
    about = '{"format": 1, "source": "sgs 433", "downloaded": "2026-04-12"}'
    (service.folder / "ipca.json").write_text(about)
    latest = bi.load("ipca", "latest")
    np.testing.assert_array_equal(latest, [0.5, np.nan, 0.7])
    assert latest.attrs["downloaded"] == "2026-04-12"


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 900), st.integers(1, 200), st.sampled_from([1, 1.005, 2]), st.booleans())
def test_no_reply_takes_away_a_stored_date(service, start, length, factor, blank):
    igp = bi.load("igp_di")
    service.reply = lambda _: sgs(igp)
    bi.update("igp_di")
    hole = igp.index[start : start + length]
    rows = sgs(factor * igp.drop(hole)) + [row | {"valor": ""} for row in sgs(igp[hole])] * blank
    service.reply = lambda _: rows
    (report,) = bi.update("igp_di")
    latest = bi.load("igp_di", "latest")
    assert latest.dropna().index.equals(igp.index)
    assert latest[hole].equals(igp[hole])
    assert ("Nothing was changed" if report.status == "failed" else "kept from") in report.message


def test_what_a_killed_update_left_goes_at_the_next_and_nothing_else_does(service):
    service.reply = lambda _: sgs(bi.load("igp_di"))
    killed = "import os, brinflation as bi; os.fsync = lambda _: os._exit(9); bi.update('igp_di')"
    assert subprocess.run([sys.executable, "-c", killed]).returncode == 9
    assert len(list(service.folder.iterdir())) == 1
    for name in (".k3x_9abc/ipca.csv", ".my_notes/notes.txt"):
        (service.folder / name).parent.mkdir()
        (service.folder / name).touch()
    bi.update("igp_di")
    left = {path.name for path in service.folder.iterdir()}
    assert left == {"igp_di.csv", "igp_di.json", ".my_notes"}
