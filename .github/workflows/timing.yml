# Measures every test on Linux, and proposes the new timing.txt in a pull request.
name: Refresh timings

on:
  schedule:
    - cron: "17 4 1 * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: timing

jobs:
  measure:
    uses: ./.github/workflows/smoke.yml

  propose:
    needs: measure
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: report-ubuntu-latest
          path: ${{ runner.temp }}/report
      - name: Open a pull request
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          cp "$RUNNER_TEMP/report/timing.txt" timing.txt
          git add timing.txt
          git diff --cached --quiet && exit 0
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git switch --create refresh-timings
          git commit --message "Refresh the timings" --message "Current figures keep the shards even."
          git push --force --set-upstream origin refresh-timings
          open=$(gh pr list --head refresh-timings --json number --jq length)
          if [ "$open" = 0 ]; then gh pr create --fill --base "$GITHUB_REF_NAME"; fi
