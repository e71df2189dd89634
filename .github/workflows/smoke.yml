# Plans the tests, runs the shards on each system with real Quarto, and merges each system's reports.
name: Smoke tests

on:
  workflow_call:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  plan:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    outputs:
      matrix: ${{ steps.plan.outputs.matrix }}
    steps:
      - uses: actions/checkout@v7
      - id: plan
        name: Plan the shards
        # Two lines, because `echo "$(…)"` would hide a failure.
        run: |
          matrix=$(./run-tests.sh --matrix -n=3 --timing-file=timing.txt)
          echo "matrix=$matrix" >> "$GITHUB_OUTPUT"

  shard:
    name: shard ${{ matrix.job.shard }} on ${{ matrix.os }}
    needs: plan
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest]
        job: ${{ fromJSON(needs.plan.outputs.matrix).include }}
    env:
      SHARD: ${{ matrix.job.shard }}
      REPORT: reports/shard-${{ matrix.job.index }}.json
    steps:
      - uses: actions/checkout@v7
      - uses: quarto-dev/quarto-actions/setup@v2
        with:
          version: 1.9.38
      - id: linux
        name: Run the shard
        if: runner.os != 'Windows'
        run: >-
          ./run-tests.sh --renderer=quarto --timing-file=timing.txt
          "--shard=$SHARD" "--reporter=json:$REPORT"
      - id: windows
        name: Run the shard in PowerShell
        if: runner.os == 'Windows'
        shell: pwsh
        run: >-
          ./run-tests.ps1 "--renderer=quarto" "--timing-file=timing.txt"
          "--shard=$env:SHARD" "--reporter=json:$env:REPORT"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.os }}-${{ matrix.job.index }}
          path: ${{ env.REPORT }}
          if-no-files-found: error
          overwrite: true

  merge:
    name: merge for ${{ matrix.os }}
    needs: shard
    # A job that is skipped counts as a pass, so this one runs even when a shard has failed.
    if: ${{ always() }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-${{ matrix.os }}-*
          path: reports
          merge-multiple: true
      - id: merge
        name: Merge the reports
        run: >-
          ./run-tests.sh merge reports --update-timing --timing-file=timing.txt
          --reporter=html:report.html --reporter=junit:junit.xml --reporter=json:report.json
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: report-${{ matrix.os }}
          path: |
            report.html
            report.json
            junit.xml
            timing.txt
          overwrite: true
