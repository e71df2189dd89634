import { isAbsolute, join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { readText } from "../base/text_file.ts";

export const FILL_IN = "FILL_IN";

/** Whether package.json names a source of quarto-smoke that another machine can install from. */
export function hasSharedSource(dir: string): boolean {
  try {
    const manifest: unknown = JSON.parse(readText(join(dir, "package.json")));
    const source = valueAt(manifest, "devDependencies", "quarto-smoke") ??
      valueAt(manifest, "dependencies", "quarto-smoke");
    if (typeof source !== "string" || source.startsWith("git+file:")) return false;
    const path = /^file:(.*)/.exec(source)?.[1] ?? (/^(?:[./]|~\/)/.test(source) ? source : "");
    return !isAbsolute(path) && !/^(?:\.\.|~)/.test(path);
  } catch {
    return false;
  }
}

/** Leaves `quarto-smoke` on PATH. `file` is the workflow's own name. */
const installFromSource = (file: string): string =>
  `      - name: Install quarto-smoke
        env:
          # Replace ${FILL_IN} with where you get quarto-smoke: git+https://HOST/PATH.git#TAG, or
          # ./NAME.tgz for an archive from \`npm pack\` that is committed here.
          SOURCE: ${FILL_IN}
        run: |
          if [ "$SOURCE" = ${FILL_IN} ]; then
            echo "::error::Set SOURCE in .github/workflows/${file}"
            exit 2
          fi
          npm install --no-save --prefix "$RUNNER_TEMP/quarto-smoke" "$SOURCE"
          echo "$RUNNER_TEMP/quarto-smoke/node_modules/.bin" >> "$GITHUB_PATH"
`;

function installPackages(dir: string): string {
  return `      - run: npm ${kindOf(join(dir, "package-lock.json")) ? "ci" : "install"}\n`;
}

function setUpQuarto(needsTex: boolean, version?: string): string {
  const inputs = [version && `version: ${version}`, needsTex && "tinytex: true"].filter(Boolean)
    .map((line) => `          ${line}\n`).join("");
  return `      - uses: quarto-dev/quarto-actions/setup@v2
${inputs && `        with:\n${inputs}`}\
      # Documents with code need R, Python or Julia here; \`quarto-smoke doctor\` tells which.
`;
}

/** Installs quarto-smoke and starts the step that runs it, to which flags can be added. */
function runTests(dir: string): string {
  return hasSharedSource(dir)
    ? `${installPackages(dir)}      - run: node_modules/.bin/quarto-smoke --renderer=quarto`
    : `${installFromSource("quarto-smoke.yml")}      - run: quarto-smoke --renderer=quarto`;
}

/** A GitHub workflow that runs the tests of `dir` with real Quarto. */
export function workflowText(dir: string, needsTex: boolean): string {
  return `name: Tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  quarto-smoke:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
${setUpQuarto(needsTex)}${runTests(dir)}
`;
}

/** The same for an extension, whose users have other systems and other versions of Quarto. */
export function extensionWorkflowText(dir: string, needsTex: boolean, oldest?: string): string {
  return `name: Tests

on:
  push:
  pull_request:
  workflow_dispatch:
  schedule:
    # Each Monday, since a new Quarto can break an extension that nobody has touched.
    - cron: "17 5 * * 1"

permissions:
  contents: read

jobs:
  quarto-smoke:
    name: Quarto \${{ matrix.quarto }} on \${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
${
    oldest
      ? "        # The first is the oldest that quarto-required allows. Change them together.\n"
      : ""
  }\
        quarto: [${oldest ? `"${oldest}", ` : ""}release, pre-release]
    runs-on: \${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
${setUpQuarto(needsTex, "${{ matrix.quarto }}")}${runTests(dir)} \${SKIP:+"$SKIP"}
        env:
          # A pre-release's output changes from day to day, so only the other checks count there.
          SKIP: \${{ matrix.quarto == 'pre-release' && '--skip-snapshots' || '' }}
`;
}

export const REBUILD_FILE = "quarto-smoke-publish.yml";

/** A GitHub workflow that publishes `dir` on a push, and again whenever its schedule falls due. */
export function rebuildWorkflowText(dir: string, needsTex: boolean): string {
  const install = hasSharedSource(dir)
    ? `${installPackages(dir)}      - run: echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"\n`
    : installFromSource(REBUILD_FILE);
  const start = `    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
${install}`;
  return `name: Publish on schedule

on:
  push:
  workflow_dispatch:
  schedule:
    # How often to look. For pages that open within the hour, write "*/10 * * * *".
    - cron: "2 * * * *"

permissions:
  contents: write

jobs:
  look:
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    outputs:
      due: \${{ steps.next.outputs.due }}
${start}\
      - name: See whether a page has come due since the last build
        id: next
        run: |
          if ! git fetch --depth=1 origin gh-pages; then
            echo "::error::There is no gh-pages branch. Run 'quarto publish gh-pages' once by hand."
            exit 2
          fi
          built=$(git log -1 --format=%cI FETCH_HEAD)
          # If the schedule cannot be read, the build is left to say why.
          next=$(quarto-smoke schedule --next --at="$built") || next=\${next:-$built}
          if [ -n "$next" ] && [ "$(date -d "$next" +%s)" -le "$(date +%s)" ]; then
            echo "due=true" >> "$GITHUB_OUTPUT"
          fi

  publish:
    needs: look
    if: github.event_name != 'schedule' || needs.look.outputs.due == 'true'
    concurrency: publish
${start}${setUpQuarto(needsTex)}\
      - name: Render and publish
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "github-actions[bot]@users.noreply.github.com"
          # Dated by the render's start, so that a page which falls due meanwhile is not missed.
          GIT_COMMITTER_DATE=$(date -u +%FT%TZ) quarto publish gh-pages --no-prompt --no-browser
`;
}
