name: quarto-smoke
description: Tests Quarto documents, sites, schedules and extensions.

inputs:
  command:
    description: run, site, schedule, list, merge or doctor.
    default: run
  paths:
    description: Files, folders or globs, one on each line.
    default: ""
  flags:
    description: Flags, parted by spaces or line ends.
    default: ""
  working-directory:
    description: The folder to run in.
    default: "."

runs:
  using: composite
  steps:
    - name: Install quarto-smoke
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        if [ ! -d node_modules/deno ]; then
          npm ci --omit=dev --ignore-scripts --no-audit --no-fund
        fi
    - name: Run quarto-smoke
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_FLAGS: ${{ inputs.flags }}
      run: |
        set -f
        words=("$INPUT_COMMAND" $INPUT_FLAGS --)
        while IFS= read -r path; do
          if [ -n "$path" ]; then words+=("$path"); fi
        done <<< "$INPUT_PATHS"
        exec node "$GITHUB_ACTION_PATH/runner/package/bin.js" "${words[@]}"
