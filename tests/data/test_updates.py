import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import brinflation as bi
from brinflation.language import speaking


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
    service.reply = lambda _: sgs(igp + 0.01)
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


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("igp_di", lambda rates: rates / 100),
        ("igp_di", bi.to_index),
        ("igp_di", lambda rates: rates.where(rates.index.year < 2024, 100 * rates)),
        ("m1", lambda level: level / 1000),
        ("industrial_production", bi.to_rates),
    ],
)
def test_a_download_in_another_unit_is_refused(service, name, wrong):
    service.reply = lambda _: sgs(wrong(bi.load(name)).dropna())
    (report,) = bi.update(name)
    assert report.status == "failed" and "disagrees with the bundled copy" in report.message
    assert not service.folder.exists()


@pytest.mark.parametrize(
    ("name", "later"),
    [
        ("core_trimmed_smoothed", "core_ms"),
        ("gdp_nominal_2016", "gdp_nominal"),
        ("commodities_icbr_2016", "commodities_icbr"),
    ],
)
def test_a_real_revision_is_accepted(service, name, later):
    service.reply = lambda _: sgs(bi.load(later))
    (report,) = bi.update(name)
    assert report.status != "failed" and len(report.revisions)


FROM_SGS = bi.catalog().query("code.str.fullmatch('SGS [0-9]+') and name != 'ipca'")


@pytest.mark.parametrize("name", FROM_SGS.index)
def test_earlier_dates_are_reported_and_never_in_another_currency(service, name):
    bundled = bi.load(name)
    earlier = pd.Series(1.0, pd.period_range(end=bundled.index[0] - 1, periods=500))
    service.reply = lambda _: sgs(pd.concat([earlier, bundled]))
    (report,) = bi.update(name)
    start = bi.load(name, "latest").index[0]
    if in_reais := "R$" in FROM_SGS.at[name, "unit"]:
        assert start == min(bundled.index[0], pd.Period("1994-07"))
    assert ("in other currencies" in report.message) == in_reais
    assert (f"earlier, from {start}" in report.message) == (start < bundled.index[0])


def test_a_stored_copy_in_old_currencies_opens_with_a_warning_and_the_next_update_mends_it(service):
    bundled = bi.load("exchange_rate")
    whole = bundled.reindex(pd.period_range("1953-02", bundled.index[-1]), fill_value=40.0)
    service.folder.mkdir()
    whole.rename("value").rename_axis("date").to_csv(service.folder / "exchange_rate.csv")
    with pytest.warns(UserWarning, match="before 1994-07"):
        assert len(bi.load("exchange_rate", "latest")) == len(whole)
    service.reply = lambda _: sgs(whole)
    bi.update("exchange_rate")
    assert str(bi.load("exchange_rate", "latest").index[0]) == "1994-07"


@pytest.mark.parametrize("source", ["sidra 1737/63", "ipeadata PRECOS12_IPCAG12", None])
def test_the_ipca_comes_from_elsewhere_when_sgs_is_down(service, source):
    ipca = bi.load("ipca")
    ipca[ipca.index[-1] + 1] = 0.3
    sidra = [{"D2C": month.strftime("%Y%m"), "V": str(v)} for month, v in ipca.items()]
    ipeadata = [{"VALDATA": f"{m}-01T00:00:00-03:00", "VALVALOR": v} for m, v in ipca.items()]

    def reply(path):
        if path.startswith("/values/t/1737/n1/all/v/63") and str(source).startswith("sidra"):
            return [{"D2C": "Mês (Código)", "V": "Valor"}, *sidra]
        return {"value": ipeadata} if "PRECOS12_IPCAG12" in path and source else (503, "")

    service.reply = reply
    (report,) = bi.update("ipca")
    assert "sgs 433" in report.message and (report.status == "failed") == (source is None)
    if source:
        latest = bi.load("ipca", "latest")
        assert latest.equals(ipca) and latest.attrs["source"] == source and source in report.message


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("language", ["en", "pt"])
def test_an_unfinished_month_gives_no_warning_in_either_language(service, language):
    survey = bi.load("focus_12_months_last")
    days = pd.bdate_range(survey.index[0].start_time + pd.Timedelta(days=20), "2026-10-31")
    common = {"Suavizada": "S", "baseCalculo": 0}
    values = survey.reindex(days.to_period("M"))
    rows = [
        common | {"Data": str(d.date()), "Mediana": v} for d, v in zip(days, values, strict=True)
    ]
    service.reply = lambda path: {"value": rows if path.endswith("skip=0") else []}
    with speaking(language):
        assert bi.update("focus_12_months_last")[0].status == "updated"
