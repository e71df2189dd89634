scheduled-docs:
  draft-after: "2026-09-09"
  timezone: "-07:00"
  schedule:
    - date: "2026-09-02"
      docs:
        - { type: notes, href: notes/moon.qmd }
        - { type: sets, href: sets/one.qmd }
    - date: "2026-09-09"
      docs:
        - { type: notes, href: notes/springs.qmd }
    - date: "2026-09-16"
      docs:
        - { type: notes, href: notes/basins.qmd }
        - { type: sets, href: sets/one-answers.qmd }
