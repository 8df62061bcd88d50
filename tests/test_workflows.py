"""The scripts of the monthly update and of the publication, with a local remote and services."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

import brinflation as bi
from brinflation.now.series import is_late
from brinflation.runtime import BOOK

pytestmark = pytest.mark.skipif(
    os.name == "nt" or not shutil.which("git"),
    reason="the workflows' scripts, which need bash and git.",
)
MONTHLY, PAGES = (
    yaml.safe_load((BOOK / ".github" / "workflows" / f"{name}.yml").read_text())
    for name in ("monthly", "pages")
)


def script(workflow, job):
    (step,) = (s for s in workflow["jobs"][job]["steps"] if "downloads" in s.get("name", ""))
    return step["run"]


def test_the_downloads_outlast_a_run_and_a_service_that_is_down(service, tmp_path_factory):
    remote = tmp_path_factory.mktemp("remote")
    subprocess.run(["git", "init", "--quiet", "--bare", remote], check=True)

    def run(steps):
        """Run a script as on a fresh machine, and return that machine's temporary folder."""
        temp, clone = tmp_path_factory.mktemp("temp"), tmp_path_factory.mktemp("clone")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        variables = {"RUNNER_TEMP": str(temp), "GITHUB_ENV": str(temp / "env"), "PATH": path}
        variables["GITHUB_OUTPUT"] = str(temp / "output")
        start = f"git init --quiet && git remote add origin '{remote}'"
        command = ["bash", "-ec", f"{start}\n{steps}"]
        done = subprocess.run(command, cwd=clone, env=os.environ | variables, capture_output=True)
        assert done.returncode == 0, done.stderr
        return temp

    def update(**series):
        def reply(path):
            for code, values in series.items():
                if f"sgs.{code[1:]}/" in path:
                    return [
                        {"data": f"01/{m.month:02}/{m.year}", "valor": str(v)}
                        for m, v in values.items()
                    ]
            return 403, ""

        service.reply = reply
        return (run(script(MONTHLY, "update")) / "output").read_text().strip()

    def published():
        temp = run(script(PAGES, "publish"))
        assert (temp / "env").read_text() == f"BRINFLATION_DATA={temp / 'latest'}\n"
        files = (temp / "latest").glob("*.csv")
        return {file.stem: pd.read_csv(file)["date"].iloc[-1] for file in files}

    assert update() == f"late={is_late(bi.load('ipca').index[-1])}"
    assert published() == {}
    ipca, core = bi.load("ipca"), bi.load("core_ex3")
    ipca[following := ipca.index[-1] + 1] = 0.3
    update(_433=ipca)
    assert published() == {"ipca": str(following)}
    update(_27839=core)
    assert published() == {"ipca": str(following), "core_ex3": str(core.index[-1])}
    # Whatever today's date, an IPCA that runs to last month is in time.
    months = pd.period_range(ipca.index[0], max(following, pd.Period.now("M") - 1))
    assert update(_433=ipca.reindex(months, fill_value=0.3)) == "late=False"


def test_the_schedule_stands_alone_and_publishes_even_if_the_update_fails():
    # YAML reads the key "on" as True.
    assert "schedule" in MONTHLY[True] and "schedule" not in PAGES[True]
    publish = MONTHLY["jobs"]["publish"]
    assert publish["uses"].endswith("/pages.yml") and "workflow_call" in PAGES[True]
    assert publish["if"] == "${{ !cancelled() }}"
    assert PAGES["permissions"].items() <= MONTHLY["permissions"].items()


def test_it_tries_again_later_in_the_month_and_fails_after_publishing_if_the_ipca_is_late():
    assert len(MONTHLY[True]["schedule"][0]["cron"].split()[2].split(",")) > 1
    update, check = MONTHLY["jobs"]["update"], MONTHLY["jobs"]["check"]
    assert update["outputs"]["late"] == f"${{{{ steps.{update['steps'][-1]['id']}.outputs.late }}}}"
    assert "publish" in check["needs"] and "needs.update.outputs.late != 'False'" in check["if"]
    assert subprocess.run(["bash", "-ec", check["steps"][0]["run"]]).returncode == 1
