import type { Host } from "../base/host.ts";
import { relativePosix } from "../base/paths.ts";
import { powerShellWord, shellWord } from "../base/shell_words.ts";
import type { Test } from "../model/test.ts";
import { plainName } from "../model/versions.ts";
import type { Settings } from "../run/settings.ts";

/** `--suite-env` is left out: a value may be a token, and reports get published. */
function suiteWords(settings: Settings, cwd: string): (string | undefined)[] {
  const { suiteDeno, suiteImportMap, suiteFlag = [] } = settings;
  return [
    suiteDeno && `--suite-deno=${relativePosix(cwd, suiteDeno)}`,
    suiteImportMap && `--suite-import-map=${relativePosix(cwd, suiteImportMap)}`,
    ...suiteFlag.map((flag) => `--suite-flag=${flag}`),
  ];
}

/** The command that runs one test again, with the flags that affect its result. */
export function rerunCommand(
  test: Test,
  settings: Settings & { baseline?: string },
  hasSiblings: boolean,
  host: Host,
): string {
  const own = test.kind === "site" ? test : settings;
  const launcher = host.env.QUARTO_SMOKE_LAUNCHER || "quarto-smoke";
  const name = plainName(test.name, test.quarto?.label);
  const quarto = test.quarto?.path ?? settings.quarto;
  const words = [
    launcher,
    test.kind === "site" && "site",
    test.file.startsWith("-") ? `./${test.file}` : test.file,
    hasSiblings && test.kind === "document" && `--filter=${name.slice(test.file.length + 1)}`,
    own.profiles.length > 0 && `--profile=${own.profiles}`,
    own.at && `--at=${own.at}`,
    settings.renderer !== "auto" && `--renderer=${settings.renderer}`,
    quarto && `--quarto=${quarto}`,
    settings.timeoutSeconds && `--timeout=${settings.timeoutSeconds}`,
    test.kind === "site" && test.outputDir &&
    `--output-dir=${relativePosix(host.cwd, test.outputDir)}`,
    test.kind === "site" && test.browser && "--browser",
    settings.baseline && `--baseline=${settings.baseline}`,
    !settings.render && "--no-render",
    settings.execute && "--execute",
    settings.skipSnapshots && "--skip-snapshots",
    settings.strict && "--strict",
    settings.inPlace && "--in-place",
    ...settings.link.map((path) => `--link=${relativePosix(host.cwd, path)}`),
    ...test.kind === "suite" ? suiteWords(settings, host.cwd) : [],
  ].filter((word) => typeof word === "string" && word !== "") as string[];
  if (host.os !== "windows" && !launcher.endsWith(".ps1")) return words.map(shellWord).join(" ");
  // PowerShell reads a line that starts with a quote as a string, unless & comes first.
  return words.map(powerShellWord).join(" ").replace(/^'/, "& '");
}
