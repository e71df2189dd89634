// Output written by hand, for checks that run under --no-render.
import { smoke } from "./command.ts";

/** `NAME.qmd` with one check, whose value is on line 5, and its output. */
export function pageWith(name, check, value, body) {
  return {
    [`${name}.qmd`]: `---\n_quarto:\n  tests:\n    html:\n      ${check}: ${
      JSON.stringify(value)
    }\n---\n`,
    [`${name}.html`]: `<!doctype html><html lang="en"><title>A page</title>\n${body}`,
  };
}

/** The results of one run on one worker, by the name of each document. */
export async function resultsIn(home, args = [], env = {}) {
  const call = [".", "--no-render", "-n=1", "--reporter=json", ...args];
  const { tests } = (await smoke(call, { cwd: home.dir, env })).json();
  return Object.fromEntries(tests.map((test) => [test.file.replace(/\.\w+$/, ""), test]));
}

/** What a result's findings say, without the fix that the JSON report appends. */
export function said({ findings }) {
  return findings.map(({ message, fix }) =>
    fix ? message.slice(0, -fix.length - 1).replace(/\.$/, "") : message
  );
}
