import { basename, dirname, join, parse } from "node:path";
import { z } from "zod";
import { didYouMean } from "../../base/did_you_mean.ts";
import { kindOf, relativePosix } from "../../base/paths.ts";
import { namesIn } from "../../base/walk.ts";
import type { Output } from "../../model/output.ts";
import type { Check, Problem } from "../check.ts";
import { firstFew } from "../excerpt.ts";
import { itemsOf, lintEmpty, oneOrList } from "../values.ts";

const names = oneOrList(z.string().min(1)).optional();
const paths = z.strictObject({ outputPath: names, supportPath: names });

type Paths = z.infer<typeof paths>;

function missing(path: string, name: string): Problem {
  const folder = dirname(path);
  const others = namesIn(folder);
  return {
    id: "file-missing",
    subject: name,
    message: `Expected ${name} beside the output, but it is not there`,
    fix: didYouMean(basename(path), others),
    detail: others.length > 0 ? `Its folder holds:\n${firstFew(others, 10)}` : undefined,
  };
}

function unmet(value: Paths, output: Output, wanted: boolean): Problem[] {
  // A render that should fail has no output, and would have put it beside its input.
  const { dir, name: stem } = parse(output.file ?? output.input);
  // Under `output-file`, the support folder may still be named after the input.
  const support = [stem, parse(output.input).name].map((name) => join(dir, `${name}_files`));
  const folders = { outputPath: dir, supportPath: support.find(kindOf) ?? support[0] };
  return (["outputPath", "supportPath"] as const).flatMap((key) =>
    itemsOf(value[key], [key]).flatMap(({ item, path }): Problem[] => {
      const file = join(folders[key], item.replaceAll("\\", "/"));
      const name = relativePosix(dir, file);
      if (wanted === (kindOf(file) !== undefined)) return [];
      if (wanted) return [{ path, ...missing(file, name) }];
      return [{
        id: "unwanted-file",
        subject: name,
        path,
        message: `Expected no ${name} beside the output, but it is there`,
      }];
    })
  );
}

function existenceCheck(name: string, wanted: boolean, example: string): Check<Paths> {
  return {
    name,
    summary:
      `Checks that a file or folder ${wanted ? "exists" : "does not exist"}. \`outputPath\` is ` +
      "relative to the output's folder, and `supportPath` to its `NAME_files` folder. Each " +
      "takes one path or a list.",
    example,
    schema: paths,
    reads: "output",
    lint: (value) => lintEmpty(Object.values(value).flat()),
    run: (value, output) => unmet(value, output, wanted),
  };
}

/** Quarto 2's checks, which take paths alone. */
function pathCheck(
  name: string,
  kind: "folder" | undefined,
  example: string,
): Check<string | string[]> {
  return {
    name,
    summary:
      `Checks that ${kind ? "a folder" : "nothing"} exists at a path, which is relative to ` +
      "the output's folder. Takes one path or a list. The name comes from Quarto 2's tests.",
    example,
    schema: oneOrList(z.string().min(1)),
    reads: "output",
    lint: (value) => lintEmpty([value].flat()),
    run(value, output) {
      const dir = dirname(output.file ?? output.input);
      return itemsOf(value, []).flatMap(({ item, path }): Problem[] => {
        const file = join(dir, item.replaceAll("\\", "/"));
        const found = kindOf(file);
        const name = relativePosix(dir, file);
        if (found === kind) return [];
        if (!found) return [{ path, ...missing(file, name) }];
        const wanted = kind ? "the folder" : "no";
        return [{
          path,
          id: "wrong-kind",
          subject: name,
          message: `Expected ${wanted} ${name} beside the output, but found a ${found}`,
        }];
      });
    },
  };
}

export const PATH_CHECKS: Check[] = [
  pathCheck("folderExists", "folder", "- report_files/libs"),
  pathCheck("pathDoesNotExist", undefined, "- answers.csv"),
  pathCheck("pathDoNotExists", undefined, "- answers.csv"),
];

export const fileExists: Check<Paths> = existenceCheck(
  "fileExists",
  true,
  "supportPath: figure-html/plot-1.png",
);
export const fileNotExists: Check<Paths> = existenceCheck(
  "fileNotExists",
  false,
  "outputPath: answers.csv",
);
