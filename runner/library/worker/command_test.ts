import { join, resolve } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import { declaredFormats } from "../../discover/spec/formats.ts";
import { readSourceDocument } from "../../document/source.ts";
import { documentTest, type RenderedTest } from "../../model/test.ts";
import { findProjectDir } from "../../project/config.ts";
import type { OpenRequest } from "../protocol.ts";
import { renderCall } from "./render_call.ts";

/**
 * Turns a suite's command into a test. If it names no document, the test gets a made-up file name.
 * `isPlain` means that a warm worker or embedded Pandoc can run it.
 */
export function commandTest(asked: OpenRequest): { test: RenderedTest; isPlain: boolean } {
  const { command, args, cwd, needsSite, at } = asked;
  const inFolder = (folder: string): RenderedTest =>
    documentTest(join(folder, "_command.qmd"), findProjectDir(folder));
  if (command !== "render") return { test: inFolder(cwd), isPlain: false };
  const { input, format, isPlain } = renderCall(args);
  const path = resolve(cwd, input);
  if (!kindOf(path)) {
    throw new UserError(`Cannot render "${input}": it does not exist in ${cwd}`, {
      fix: "Paths are relative to the caller's folder, unless the context has a `cwd`.",
    });
  }
  const dir = findProjectDir(path);
  if (kindOf(path) === "file") {
    const formats = format ? [format] : declaredFormats(readSourceDocument(path).data);
    const test = { ...documentTest(path, dir), format: formats[0], renderProject: needsSite, at };
    return { test, isPlain: isPlain && formats.length === 1 && (format !== undefined || !dir) };
  }
  const test: RenderedTest = dir
    ? { kind: "site", name: dir, file: dir, path: dir, findings: [], profiles: [], at }
    : inFolder(path);
  return { test, isPlain: isPlain && dir === path && format === undefined };
}
