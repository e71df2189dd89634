import { basename } from "node:path";
import { unlessUserError } from "../base/errors.ts";
import { isInside, relativePosix } from "../base/paths.ts";
import { rememberedFor } from "../base/remembered.ts";
import { type ProjectConfig, readProjectConfig } from "./config.ts";
import { profilesWithFiles } from "./profile_names.ts";
import { profileGroups } from "./profiles.ts";
import type { Site } from "./site.ts";

/** The same project, as a profile that is not active makes it. */
export interface OtherBuild {
  profile: string;
  config: ProjectConfig;
  /** A translation is public, even though this build does not include it. */
  isTranslation: boolean;
  /** Its output folder, if that is this build's ("") or inside it. */
  folder?: string;
}

const LANGUAGES = new Set(
  `ar arabic bg bulgarian ca catalan cs czech cy welsh da danish de ger deu german deutsch el greek
  en eng english es esp spa spanish espanol español eu basque fa persian fi finnish fr fra french
  francais français he hebrew hi hindi hu hungarian id indonesian it ita italian italiano ja jp
  japanese ko korean lt lithuanian nb nn no norwegian nl dutch pl polish pt por portuguese portugues
  ro romanian ru rus russian sk slovak sl slovenian sr serbian sv swedish th thai tr turkish uk
  ukrainian vi vietnamese zh cn chinese`.split(/\s+/),
);

/** Whether a profile or a folder is named after a language, as `french` and `pt-BR` are. */
export function isLanguage(name: string): boolean {
  return LANGUAGES.has(name.replace(/[-_]\w\w$/, "").toLowerCase());
}

function languageOf({ data }: ProjectConfig): string {
  return String(data.lang ?? "en").split("-")[0];
}

function readOtherBuilds({ config, generated }: Site): OtherBuild[] {
  const { dir, profiles } = config;
  const names = [...new Set(profilesWithFiles(config))].filter((name) => !profiles.includes(name));
  if (names.length === 0) return [];
  // The site's own `outputDir` may be a checkout that lies elsewhere.
  const own = readProjectConfig(dir, profiles, generated);
  return names.flatMap((profile) => {
    const sameGroup = profileGroups(own.data).filter((group) => group.includes(profile)).flat();
    const kept = profiles.filter((name) =>
      !sameGroup.includes(name) && !(isLanguage(name) && isLanguage(profile))
    );
    // A broken file of another profile is reported when that profile is checked.
    const config = unlessUserError(() => readProjectConfig(dir, [profile, ...kept], generated));
    if (!config) return [];
    const path = relativePosix(own.outputDir, config.outputDir);
    const isTranslation = isLanguage(profile) || languageOf(config) !== languageOf(own) ||
      (path !== "." && isLanguage(basename(config.outputDir)));
    const folder = isInside(own.outputDir, config.outputDir) ? path.replace(/^\.$/, "") : undefined;
    return [{ profile, config, isTranslation, folder }];
  });
}

export const otherBuilds: (site: Site) => OtherBuild[] = rememberedFor(readOtherBuilds);
