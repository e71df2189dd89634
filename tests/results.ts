import { fileURLToPath } from "node:url";

/** Files as the first release wrote them. Every later release must open them; never edit them. */
export const STORED = fileURLToPath(new URL("fixtures/stored/", import.meta.url));

/** Text that would be markup, a workflow command or a terminal code if it were not escaped. */
export const AWKWARD =
  `</pre></script><img src=x onerror="document.title='hit'"> & ]]> 100%0A, a:b\n\n` +
  "::error::forged\r##[error]forged\n# heading \x1b[31mred\x1b[0m \x00 \ud800 \uffff";

export function result(file, more = {}) {
  const basics = { kind: "document", status: "passed", renderer: "quarto", seconds: 1 };
  return { name: `${file} (html)`, file, ...basics, findings: [], ...more };
}

export function finding(more = {}) {
  return { rule: "ensureHtmlElements", severity: "error", message: "Nothing matches", ...more };
}

export function failure(file, more = {}) {
  return result(file, { status: "failed", findings: [finding({ file, line: 7 })], ...more });
}

export function report(tests, more = {}) {
  return { version: 1, startedAt: "2026-09-15T08:00:00.000Z", seconds: 3, tests, ...more };
}

/** A failure with `AWKWARD` in every field that a user can fill. */
export function awkwardFailure() {
  const text = AWKWARD;
  const row = { href: text, state: "published", publishAt: text, until: null };
  return failure(text, {
    findings: [finding({ rule: text, message: text, fix: text, detail: text, file: text })],
    ...{ log: text, rerun: text, reason: text, renderer: text, worker: 1, start: 0 },
    site: {
      places: [text],
      pages: [{ page: text, draft: true, places: { [text]: "leaked" } }],
      unchecked: [text],
      schedule: { at: text, docs: [row] },
    },
  });
}

/** A host that keeps what is printed in `stdout` and `stderr`. */
export function recordingHost(cwd = Deno.cwd(), env = {}) {
  const host = {
    cwd,
    env,
    os: Deno.build.os,
    now: () => new Date("2026-09-15T08:00:00Z"),
    stdout: "",
    stderr: "",
    out: (text) => void (host.stdout += text),
    err: (text) => void (host.stderr += text),
  };
  return host;
}
