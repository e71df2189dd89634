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

const INSTALL_FROM_SOURCE = `      - name: Install quarto-smoke
        env:
          # Replace ${FILL_IN} with where you get quarto-smoke: git+https://HOST/PATH.git#TAG, or
          # ./NAME.tgz for an archive from \`npm pack\` that is committed here.
          SOURCE: ${FILL_IN}
        run: |
          if [ "$SOURCE" = ${FILL_IN} ]; then
            echo "::error::Set SOURCE in .github/workflows/quarto-smoke.yml"
            exit 2
          fi
          npm install --no-save --prefix "$RUNNER_TEMP/quarto-smoke" "$SOURCE"
          echo "$RUNNER_TEMP/quarto-smoke/node_modules/.bin" >> "$GITHUB_PATH"
      - run: quarto-smoke --renderer=quarto
`;

/** A GitHub workflow that runs the tests of `dir` with real Quarto. */
export function workflowText(dir: string, needsTex: boolean): string {
  const install = kindOf(join(dir, "package-lock.json")) ? "npm ci" : "npm install";
  const steps = hasSharedSource(dir)
    ? `      - run: ${install}\n      - run: node_modules/.bin/quarto-smoke --renderer=quarto\n`
    : INSTALL_FROM_SOURCE;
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
      - uses: quarto-dev/quarto-actions/setup@v2
${needsTex ? "        with:\n          tinytex: true\n" : ""}\
      # Documents with code need R, Python or Julia here; \`quarto-smoke doctor\` tells which.
${steps}`;
}
