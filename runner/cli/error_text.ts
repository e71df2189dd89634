import { isAbsolute } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { relativePosix } from "../base/paths.ts";
import { findingFrom } from "../model/finding.ts";
import { printable, styleFor } from "../report/style.ts";

/** An error that ends a command, as the user reads it. QUARTO_SMOKE_DEBUG adds the stack. */
export function errorText(error: unknown, host: Host): string {
  const style = styleFor(host);
  const { message, file, line, fix } = findingFrom(error, "error");
  const name = file && isAbsolute(file) ? relativePosix(host.cwd, file) : file;
  const place = name && line ? `${name}:${line}: ` : "";
  const remedy = error instanceof UserError ? fix : fix ??
    "If this is a bug in quarto-smoke, QUARTO_SMOKE_DEBUG=1 shows its stack trace.";
  return [
    `${style.bold(style.red("error:"))} ${printable(place + message)}`,
    remedy && `  ${style.green("fix:")} ${printable(remedy)}`,
    host.env.QUARTO_SMOKE_DEBUG && error instanceof Error && error.stack,
  ].filter(Boolean).join("\n") + "\n";
}
