# The schedule has a file of its own, because GitHub disables the whole of a scheduled workflow
# after sixty days without activity.
name: Update the data, and publish
on:
  schedule:
    # By the 16th, last month's IPCA and its last Focus survey are both out. The later days are for
    # a service that was down.
    - cron: "17 12 16,20,27 * *"
  workflow_dispatch:
permissions:
  contents: write
  pages: write
  id-token: write
concurrency: latest-data
jobs:
  update:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    outputs:
      late: ${{ steps.downloads.outputs.late }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pip install --constraint requirements.txt .
      - name: Update the downloads, which the branch latest-data keeps
        id: downloads
        run: |
          export BRINFLATION_DATA="$RUNNER_TEMP/latest" GIT_INDEX_FILE="$RUNNER_TEMP/latest.index"
          mkdir -p "$BRINFLATION_DATA"
          parent=""
          if git fetch origin latest-data; then
            parent="-p $(git rev-parse FETCH_HEAD)"
            git archive FETCH_HEAD | tar -x -C "$BRINFLATION_DATA"
          fi
          brinflation data update || echo "::warning::Some series failed, and keep their older copies."
          git --work-tree="$BRINFLATION_DATA" add --all
          if [ -n "$(git ls-files)" ]; then
            commit=$(git -c user.name=github-actions -c user.email=github-actions commit-tree \
              $parent -m "Update the series" "$(git write-tree)")
            # Never forced: if the fetch failed, this fails too, and the older downloads stay.
            git push origin "$commit:refs/heads/latest-data"
          fi
          python >> "$GITHUB_OUTPUT" <<END
          from brinflation.now.series import gather, is_late
          print("late=" + str(is_late(gather(latest=True)[0]["ipca"].index[-1])))
          END
  # A push by this workflow starts no other, so it calls the one that publishes.
  publish:
    needs: update
    if: ${{ !cancelled() }}
    uses: ./.github/workflows/pages.yml
  # The site is published with whatever came. Only then does a missing IPCA fail the run.
  check:
    needs: [update, publish]
    if: ${{ !cancelled() && needs.update.outputs.late != 'False' }}
    runs-on: ubuntu-latest
    steps:
      - run: |
          echo "::error::The latest IPCA did not arrive. The log of the job 'update' says why."
          exit 1
