import datetime
import os
import ssl
import time
from email.utils import formatdate
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd
import pytest
import trustme

import brinflation as bi
from brinflation.data import services
from brinflation.data.services import ADDRESSES

THREE = [{"data": f"01/0{m}/2011", "valor": v} for m, v in ((1, "0.5"), (2, ""), (3, "0.7"))]


def query(path):
    return {key: values[0] for key, values in parse_qs(urlsplit(path).query).items()}


def test_sgs_survives_a_504_and_xml_and_drops_the_running_month(service):
    running = {"data": pd.Timestamp.today().strftime("01/%m/%Y"), "valor": "0.1"}
    replies = iter([(504, "gateway"), "<?xml version='1.0'?>", [*THREE, running]])
    service.reply = lambda _: next(replies)
    series = bi.download("sgs", 4390)
    np.testing.assert_array_equal(series, [0.5, np.nan, 0.7])
    assert str(series.index[0]) == "2011-01"
    assert service.paths[0].startswith("/dados/serie/bcdata.sgs.4390/dados?formato=json")


def daily(first, last, empty=(404, ""), faults=(), refusal=406):
    """A daily series of SGS. Each of ``faults`` is a decade for which one request fails."""
    days, faults = pd.date_range(first, last), list(faults)

    def reply(path):
        start, end = (
            pd.to_datetime(query(path)[k], dayfirst=True) for k in ("dataInicial", "dataFinal")
        )
        if end.year - start.year >= 10:
            return refusal, {"error": "A janela é de, no máximo, 10 anos"}
        if start.year in faults:
            faults.remove(start.year)
            return empty
        inside = days[(days >= start) & (days <= end)]
        rows = [{"data": f"{day:%d/%m/%Y}", "valor": "1"} for day in inside]
        return [*rows, {"data": "01/01/1970", "valor": "9"}] if rows else empty

    return reply


@pytest.mark.parametrize("empty", [(404, ""), (200, {"erro": {}}), (200, [])])
def test_a_daily_sgs_series_is_paged_by_decade_without_stray_rows(service, empty, recwarn):
    # One passing fault in each decade does no harm.
    service.reply = daily("2009-12-01", pd.Timestamp.today(), empty, [2010, 2020])
    months = bi.download("sgs", 11, aggregate="sum")
    assert months.tolist() == months.index.days_in_month.tolist()
    assert (str(months.index[0]), months.index[-1] + 1) == ("2009-12", pd.Period.now("M"))
    assert bi.download("sgs", 11, frequency="D").index[0] == pd.Timestamp("2009-12-01")
    assert not recwarn
    with pytest.raises(bi.InputError, match="Set aggregate"):
        bi.download("sgs", 11)


@pytest.mark.parametrize("decade", [2000, 2010, 2020])
def test_a_decade_that_stays_missing_is_named(service, decade):
    service.reply = daily("2009-12-01", pd.Timestamp.today(), faults=[decade] * 2)
    with pytest.warns(UserWarning, match=f"nothing for {decade}-.*incomplete"):
        bi.download("sgs", 11, aggregate="sum")


@pytest.mark.parametrize("status", [200, 400])
def test_the_ten_year_refusal_is_known_under_any_status(service, status):
    service.reply = daily("2019-12-01", "2020-01-31", refusal=status)
    assert bi.download("sgs", 11, aggregate="sum").tolist() == [31, 31]


def test_a_throttled_request_is_tried_again(service):
    replies = iter([(400, {"erro": {"detail": "x"}}), "<html>", THREE])
    service.reply = lambda _: next(replies)
    assert len(bi.download("sgs", 433)) == 3


def test_a_decade_that_is_cut_off_is_asked_for_in_pieces(service):
    whole = daily("2014-01-01", "2020-12-31")
    service.reply = lambda path: "<html>" if "2010&dataFinal=31/12/2019" in path else whole(path)
    assert bi.download("sgs", 11, frequency="D").index.equals(pd.date_range("2014", "2020-12-31"))


@pytest.mark.parametrize(
    ("published", "today", "last"),
    [
        # September 2026 ends on a Wednesday, and its last days come out on 5 October.
        ("2026-09-25", "2026-10-02", "2026-08"),
        ("2026-10-02", "2026-10-05", "2026-09"),
        # May ends on a Sunday, so its last Friday closes it.
        ("2026-05-29", "2026-06-01", "2026-05"),
        ("2026-09-29", "2026-12-01", "2026-09"),
    ],
)
def test_a_focus_month_waits_for_its_last_survey_day(service, monkeypatch, published, today, last):
    class Date(datetime.date):
        @classmethod
        def today(cls):
            return cls.fromisoformat(today)

    monkeypatch.setattr(services, "datetime", SimpleNamespace(date=Date))
    days = pd.bdate_range("2026-04-01", published)
    rows = [
        {
            "Data": f"{day:%Y-%m-%d}",
            "DataReferencia": f"{day.month + 1:02}/2026",
            "Mediana": 0.5,
            "baseCalculo": 0,
        }
        for day in days
    ]
    service.reply = lambda path: {"value": rows[int(query(path)["$skip"]) :]}
    assert str(bi.download("focus", "IPCA").index[-1]) == last
    assert bi.download("focus", "IPCA", frequency="D").index[-1] == days[-1]


def test_focus_pages_until_empty_and_keeps_next_month_on_one_base(service):
    rows = [
        {"Data": day, "DataReferencia": month, "Mediana": value + base, "baseCalculo": base}
        for day, value in (("2020-12-01", 0.2), ("2020-12-30", 0.4))
        for month, base in (("01/2021", 0), ("01/2021", 1), ("02/2021", 0))
    ]
    service.reply = lambda path: {"value": rows[int(query(path)["$skip"]) :][:4]}
    assert bi.download("focus", "IPCA").tolist() == [0.4]
    assert len(service.paths) == 3
    assert "baseCalculo%20eq%200" in service.paths[0]
    assert bi.download("focus", "IPCA", aggregate="mean")["2020-12"] == pytest.approx(0.3)
    service.reply = lambda _: {"value": rows}
    with pytest.raises(bi.DownloadError, match="never end"):
        bi.download("focus", "IPCA")


def test_an_update_takes_the_smoothed_twelve_month_survey_on_one_base(service):
    bundled = bi.load("focus_12_months_last")
    rows = [
        {"Data": f"{month.end_time:%Y-%m-%d}", "Suavizada": smoothed, "baseCalculo": base}
        | {"Mediana": value + base + (smoothed == "N"), "Media": None}
        for month, value in bundled.items()
        for smoothed, base in (("S", 0), ("N", 0), ("S", 1))
    ]
    service.reply = lambda path: {"value": rows[int(query(path)["$skip"]) :][:500]}
    (report,) = bi.update("focus_12_months_last")
    assert report.status == "updated" and report.revisions.empty
    assert bi.load("focus_12_months_last", "latest").tolist() == bundled.tolist()
    assert "/ExpectativasMercadoInflacao12Meses?" in service.paths[0]
    wanted = "Indicador eq 'IPCA' and baseCalculo eq 0 and Suavizada eq 'S'"
    assert query(service.paths[0])["$filter"] == wanted


def test_ipeadata_ignores_offsets_and_keeps_nulls(service):
    stamps = {
        "1996-01-01T00:00:00-02:00": 1,
        "1996-04-01T00:00:00-03:00": None,
        "1996-07-01T00:00:00Z": 3,
    }
    service.reply = lambda _: {"value": [{"VALDATA": d, "VALVALOR": v} for d, v in stamps.items()]}
    series = bi.download("ipeadata", "A_B")
    assert list(series.index.astype(str)) == ["1996Q1", "1996Q2", "1996Q3"]
    assert series.isna().tolist() == [False, True, False]


@pytest.mark.parametrize(("label", "first"), [("Mês", "2020-02"), ("Trimestre", "2020Q2")])
def test_sidra_finds_its_dimension_by_label(service, label, first):
    rows = [{"V": v, "D1C": "1", "D3C": f"20200{i}"} for i, v in enumerate(["...", "-", "1.5"], 1)]
    service.reply = lambda _: [
        {"V": "Valor", "D1C": "Brasil (Código)", "D3C": f"{label} (Código)"},
        *rows,
    ]
    series = bi.download("sidra", "1737/63")
    assert (str(series.index[0]), series.tolist()) == (first, [0, 1.5])
    assert service.paths == ["/values/t/1737/n1/all/v/63/p/all"]


@pytest.mark.parametrize(
    ("name", "reply", "message", "requests"),
    [
        ("sgs", (400, {"erro": {"detail": "bad code"}}), "bad code.*too many requests", 3),
        ("sgs", (404, ""), "no values", 1),
        ("sgs", [], "no values", 1),
        ("sgs", [{"data": "01/01/2011", "valor": "abc"}], "expected form", 1),
        ("sgs", [THREE[0], THREE[0] | {"valor": "9"}], "two values", 1),
        ("sgs", {"erro": {}}, "no values. Check the code", 1),
        ("sgs", "<!DOCTYPE html><p>", "web page.*unknown code.*too many requests", 3),
        (
            "focus",
            (400, '/*{"codigo":400,"mensagem":"N\\u00e3o existe"}*/'),
            r"400 \('Não existe'\)",
            1,
        ),
        ("focus", '/*{"codigo":400,"mensagem":"Filtro"}*/', r"400 \('Filtro'\)", 1),
        ("focus", '/*{"codigo":500,"mensagem":"Erro"}*/', "3 tries.*500, 'Erro'", 3),
        ("ipeadata", "<html>", "web page.*login", 1),
        ("sidra", (403, "<html><title>Just a moment...</title>"), "Cloudflare.*browser", 1),
        ("sidra", (503, "", {"cf-mitigated": "challenge"}), "Cloudflare", 1),
        ("sidra", (403, "no"), "denies access", 1),
        ("focus", (429, "", {"Retry-After": "3600"}), "wait 3600 seconds", 1),
        ("ipeadata", (503, "down"), "3 tries.*503", 3),
        ("ipeadata", (408, ""), "3 tries.*408", 3),
        ("ipeadata", {"other": 1}, "expected form", 1),
        ("sidra", (400, "too many"), "50,000", 1),
    ],
)
def test_odd_replies_are_named(service, name, reply, message, requests):
    service.reply = lambda _: reply
    with pytest.raises(bi.DownloadError, match=message):
        bi.download(name, "1/1" if name == "sidra" else "1")
    assert len(service.paths) == requests


def test_a_silent_service_times_out(service):
    service.reply = lambda _: time.sleep(0.5) or THREE
    with pytest.raises(bi.DownloadError, match="timed out"):
        bi.download("sgs", 1, timeout=0.05)


@pytest.mark.parametrize(
    "code",
    [
        "/t/1737/n1/all/v/63/p/last%2012/d/v63%202",
        "t/1737/n1/all/v/63/p/last 12/d/v63 2/",
        "https://apisidra.ibge.gov.br/values/h/n/t/1737/n1/all/v/63/p/last%2012/d/v63%202?formato=json",
    ],
)
def test_sidra_takes_a_path_as_its_site_writes_it(service, code):
    service.reply = lambda _: [{"V": "Valor", "D": "Mês (Código)"}, {"V": "0.5", "D": "202001"}]
    assert bi.download("sidra", code).tolist() == [0.5]
    assert service.paths == ["/values/t/1737/n1/all/v/63/p/last%2012/d/v63%202"]


@pytest.mark.parametrize("code", ["t/1/../../x/y", "https://example.org/values/t/1/n1/all", "63"])
def test_sidra_takes_nothing_else(service, code):
    with pytest.raises(bi.InputError, match="not a code"):
        bi.download("sidra", code)


@pytest.mark.parametrize("as_date", [False, True])
def test_the_wait_that_a_service_asks_for_is_kept(service, monkeypatch, as_date):
    waits, when = [], formatdate(time.time() + 30, usegmt=True) if as_date else "30"
    monkeypatch.setattr(time, "sleep", waits.append)
    replies = iter([(429, "", {"Retry-After": when}), THREE])
    service.reply = lambda _: next(replies)
    assert len(bi.download("sgs", 1)) == 3
    assert waits == [pytest.approx(25, abs=5)]


def test_every_service_is_reached_securely():
    assert all(address.startswith("https://") for address in ADDRESSES.values())


def test_a_tls_failure_is_named_and_its_remedy_works(service, monkeypatch, tmp_path):
    service.reply = lambda _: THREE
    plain = os.environ["BRINFLATION_SGS_URL"]
    monkeypatch.setenv("BRINFLATION_SGS_URL", plain.replace("http:", "https:"))
    with pytest.raises(bi.DownloadError, match="no secure TLS connection"):
        bi.download("sgs", 1)

    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    service.server.socket = context.wrap_socket(service.server.socket, server_side=True)
    with pytest.raises(bi.DownloadError, match=r"certificate could not be.*REQUESTS_CA_BUNDLE"):
        bi.download("sgs", 1)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "authority.pem"))
    assert len(bi.download("sgs", 1)) == 3
