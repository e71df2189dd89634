import { globSync } from "tinyglobby";
import { readText } from "../../../base/text_file.ts";
import type { ProjectConfig } from "../../../project/config.ts";
import { profilesIn } from "../../../project/hidden/conditions.ts";
import { type Conditional, hiddenContentOf } from "../../../project/hidden/hidden_content.ts";
import { isLanguage } from "../../../project/other_builds.ts";
import {
  declaredProfiles,
  listedProfiles,
  profileMeant,
  profilesWithFiles,
} from "../../../project/profile_names.ts";
import { profileGroups } from "../../../project/profiles.ts";
import type { Site } from "../../../project/site.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

/** Its subject is the name of the profile. */
type UnknownProfile = Omit<Violation, "rule"> & { subject: string };

const SCRIPTS = [
  "{Makefile,makefile,justfile,README*,_environment*,package.json,.gitlab-ci.yml}",
  "{,scripts/,.github/workflows/}*.{sh,ps1,bat,R,r,py,ts,lua,toml,yml,yaml}",
  "_extensions/**/*.lua",
];

/** A profile needs no file: a script may ask for it, or code may look for it in QUARTO_PROFILE. */
function namesInScripts({ config, pages }: Site): Set<string> {
  const scripts = globSync(SCRIPTS, { cwd: config.dir, absolute: true, ignore: ["_quarto*"] })
    .filter((path) => Deno.statSync(path).size < 1_000_000);
  const bodies = [...pages.values()].flatMap(({ document, includes }) => [document, ...includes])
    .map(({ body }) => body).filter((body) => body.includes("QUARTO_PROFILE"));
  const lines = [...scripts.map((path) => readText(path)), ...bodies]
    .flatMap((text) => text.split("\n")).filter((line) => /(?<!when-|unless-)profile/i.test(line));
  return new Set(lines.flatMap((line) => line.match(/[\p{L}\d_][\p{L}\d_-]*/gu) ?? []));
}

/** Names in `profile` that have no file, where a file with a similar name exists. */
function listedWithoutFile(config: ProjectConfig, used: string[]): UnknownProfile[] {
  const names = listedProfiles(config);
  const withFiles = profilesWithFiles(config);
  const spare = withFiles.filter((name) => !names.includes(name));
  return names.filter((name) => !withFiles.includes(name)).flatMap((name) => {
    const meant = profileMeant(name, spare);
    if (!meant || (used.includes(name) && used.includes(meant))) return [];
    const place = config.locate(["profile"]);
    const message = `The profile "${name}" has no file, and the file of "${meant}" is not read`;
    const fix = `Use one spelling in \`profile\` and in the name of _quarto-${meant}.yml.`;
    return [{ id: "no-file", subject: name, message, fix, page: place.file, ...place }];
  });
}

function askedFor(config: ProjectConfig, known: string[]): UnknownProfile[] {
  const { file } = config.locate([]);
  const choices = known.length > 0 ? ` The project has: ${known.join(", ")}.` : "";
  return config.profiles.filter((name) => !known.includes(name)).map((name) => {
    const meant = profileMeant(name, known);
    const message = `Nothing in the project names the profile "${name}", so it changes nothing`;
    const fix = meant ? `Did you mean "${meant}"?` : `Correct it, or leave it out.${choices}`;
    return { id: "asked-for", subject: name, message, fix, page: file, file };
  });
}

/**
 * Without a profile group, it is common and safe to show content only for a profile given by flag.
 */
function usedInConditions(config: ProjectConfig, conditionals: Conditional[]): UnknownProfile[] {
  const declared = declaredProfiles(config);
  if (declared.length === 0) return [];
  // Posit Connect sets "connect" by itself.
  const known = [...declared, ...config.profiles, "connect"];
  const hasGroup = profileGroups(config.data).length > 0;
  return conditionals.flatMap(({ condition, page, file, line }) => {
    const { behavior, tests } = condition;
    const isShown = (behavior === "content-hidden") === tests.has("when-profile");
    const names = hasGroup || isShown ? profilesIn(condition) : [];
    return names.filter((name) => !known.includes(name) && !isLanguage(name)).map((name) => {
      const message = `A condition waits for the profile "${name}", which nothing else names`;
      const fix = `Write one of ${declared.join(", ")}, or add an empty _quarto-${name}.yml.`;
      return { id: "in-condition", subject: name, message, fix, page: page.source, file, line };
    });
  });
}

/** Profiles that the settings, a flag or a condition names, and that nothing else does. */
export function profileFaults({ site }: Inspection): Violation[] {
  const { config } = site;
  const { conditionals } = hiddenContentOf(site);
  const used = [...new Set(conditionals.flatMap(({ condition }) => profilesIn(condition)))];
  const known = [...new Set([...declaredProfiles(config), ...used])];
  const unknown = [
    ...listedWithoutFile(config, used),
    ...askedFor(config, known),
    ...usedInConditions(config, conditionals),
  ];
  if (unknown.length === 0) return [];
  const inScripts = namesInScripts(site);
  return [...Map.groupBy(unknown, ({ subject }) => subject)]
    .filter(([name]) => !inScripts.has(name) || profileMeant(name, known))
    .map(([, [first]]) => ({ rule: "profile-unknown", ...first }));
}
