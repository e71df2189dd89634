# The real tools that the tests use. `.ci/run` builds this, and the releases in older_quartos.txt.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - quarto=1.9.38
  # knitr
  - r-base=4.5
  - r-rmarkdown
  - r-codetools
  - r-here
  # Jupyter
  - python=3.14
  - ipykernel
  - nbclient
  - pyyaml
  - matplotlib-base
  - pandas
  # For run-tests.ps1 and the workflows
  - powershell=7
  - actionlint
