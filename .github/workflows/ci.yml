name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      # With micromamba on PATH, .ci/run installs Quarto and the other tools itself.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # Without it, the run would be reduced, and yet pass.
      - run: micromamba --version
      - run: bash .ci/run

  shards:
    uses: ./.github/workflows/smoke.yml
