import { hasErrors } from "../model/finding.ts";
import { type CallSite, CheckFailure, placed, placeOf, record } from "./failure.ts";
import { absolute } from "./paths.ts";
import type { Path, Verify } from "./types.ts";
import { ask } from "./worker_client.ts";

/** A check from verify/table.ts. A test reads its `value` before it runs the command. */
export interface TableCheck extends Verify {
  value: unknown;
}

/** The checks take a regex as text, so its flags move inside it. */
function sourceOf({ source, flags }: RegExp): string {
  const needsUnicode = /\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(source);
  if (/[vy]/.test(flags) || (flags.includes("u") && needsUnicode)) {
    throw new Error(`Cannot use /${source}/${flags}: checks take only the flags i, m and s`);
  }
  const hasAnchor = /(?<!\[)\^|\$/.test(source.replace(/\\./g, ""));
  const on = [...flags].filter((flag) => "is".includes(flag) || (flag === "m" && hasAnchor));
  const modifiers = on.join("") + (hasAnchor && !flags.includes("m") ? "-m" : "");
  return modifiers ? `(?${modifiers}:${source})` : source;
}

/** Makes the check `name`, with `value` as a document's front matter would give it. */
export function tableCheck(
  name: string,
  value: unknown,
  files: { file?: Path; input?: Path } = {},
  place: CallSite = placeOf(),
): Verify {
  const plain = JSON.parse(
    JSON.stringify(value, (_, part) => part instanceof RegExp ? sourceOf(part) : part),
  );
  const check: TableCheck = {
    name,
    value: plain,
    async verify(log = []) {
      const [file, input] = [files.file, files.input]
        .map((path) => path === undefined ? undefined : absolute(path));
      const { findings: found, ...rest } = await ask({
        kind: "check",
        check: name,
        value: plain,
        file,
        input,
        log,
      });
      const findings = placed(found, place);
      record({ ...rest, findings: hasErrors(findings) ? [] : findings });
      if (hasErrors(findings)) throw new CheckFailure(findings);
    },
  };
  return check;
}

/** The values of every check called `name` in a test, with lists flattened. */
export function valuesOf<Value>(checks: Verify[], name: string): Value[] {
  return checks.flatMap((check) =>
    check.name === name && "value" in check ? check.value as Value | Value[] : []
  );
}
