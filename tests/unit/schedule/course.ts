import { scheduleCommand } from "../../../runner/cli/schedule_command.ts";
import { scratch } from "../../scratch.ts";

export const NOW = "2026-09-01T12:00:00Z";

export const WIRED = `project:
  type: website
metadata-files:
  - scheduled-docs_files/draft-list.yml
  - scheduled-docs_files/sidebar-contents.yml
`;

/** A schedule whose `body` starts on line 4. */
export function scheduleText(body, { zone = '"-07:00"', after = "system-time" } = {}) {
  const indented = body.replace(/^/gm, "  ");
  return `scheduled-docs:\n  draft-after: ${after}\n  timezone: ${zone}\n${indented}\n`;
}

/** A `docs` list in flow style; its first entry is on line 5. */
export const docs = (...entries) => ["docs:", ...entries.map((e) => `  - { ${e} }`)].join("\n");

/** A wired website with the pages a.qmd, b.qmd and c.qmd. */
export function course(body, { files = {}, ...head } = {}) {
  const pages = ["a", "b", "c"].map((name) => [`${name}.qmd`, `---\ntitle: ${name}\n---\n`]);
  return scratch({
    "_quarto.yml": WIRED,
    "_schedule.yml": scheduleText(body, head),
    ...Object.fromEntries(pages),
    ...files,
  });
}

/** The files by which an installed extension, and its dialect, is known. */
export function extension(dialect, config = "") {
  const folder = "_extensions/qmd-lab/scheduled-docs";
  return {
    [`${folder}/_extension.yml`]: "title: scheduled-docs\n",
    [`${folder}/config.yml`]: config,
    [`${folder}/scheduled-docs.ts`]: dialect === "format" ? "// takes a dateFormat\n" : "",
  };
}

/** Runs the command in this process, at a fixed time. */
export async function command(dir, { env = {}, now = NOW, ...options } = {}) {
  const result = { out: "", err: "", code: 0 };
  result.code = await scheduleCommand(".", { profiles: [], reporters: [], ...options }, {
    cwd: dir,
    env,
    os: Deno.build.os,
    now: () => new Date(now),
    out: (text) => result.out += text,
    err: (text) => result.err += text,
  });
  return result;
}

/** The JSON report, with the exit status and each finding as "severity rule:line". */
export async function report(dir, options = {}) {
  const { code, out } = await command(dir, { ...options, reporters: [{ name: "json" }] });
  const json = JSON.parse(out);
  const brief = json.findings.map((f) => `${f.severity} ${f.rule.slice(9)}:${f.line}`);
  return { ...json, code, brief, states: json.docs.map((doc) => doc.state) };
}
