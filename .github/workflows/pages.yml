name: Publish the book
on:
  push:
    branches: [main]
  workflow_dispatch:
  workflow_call:
permissions:
  contents: write
  pages: write
  id-token: write
concurrency: pages
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Fetch the downloads, if the monthly update has made any
        run: |
          mkdir -p "$RUNNER_TEMP/latest"
          echo "BRINFLATION_DATA=$RUNNER_TEMP/latest" >> "$GITHUB_ENV"
          if git fetch origin latest-data; then
            git archive FETCH_HEAD | tar -x -C "$RUNNER_TEMP/latest"
          fi
      - run: python tasks.py pdf --language all
      - name: Put the notebooks on a branch of their own, where Colab can open them
        run: |
          export GIT_INDEX_FILE="$RUNNER_TEMP/notebooks.index"
          cp -r _build/html/ipynb "$RUNNER_TEMP/notebooks"
          cp -r _build/html/pt/ipynb "$RUNNER_TEMP/notebooks/pt"
          git --work-tree="$RUNNER_TEMP/notebooks" add --all
          commit=$(git -c user.name=github-actions -c user.email=github-actions commit-tree \
            -m "The chapters as notebooks" "$(git write-tree)")
          git push --force origin "$commit:refs/heads/built-notebooks"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - id: deploy
        uses: actions/deploy-pages@v5
