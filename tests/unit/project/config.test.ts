import assert from "node:assert/strict";
import {
  findProjectDir,
  profileCombinations,
  readProjectConfig,
} from "../../../runner/project/config.ts";
import { scratch } from "../../scratch.ts";

const PROFILES = {
  "_quarto.yml":
    "project: {type: website}\nprofile:\n  default: extra\n  group: [[a, b], [x, y]]\n",
  "_quarto-a.yml": "project: {output-dir: from-a}",
  "_quarto-b.yaml": "project: {output-dir: from-b}",
  "_quarto-extra.yml": "website: {title: Extra}",
};

Deno.test("the nearest _quarto.yml makes the project", () => {
  using dir = scratch({ "_quarto.yml": "", "in/_quarto.yaml": "", "in/deep/a.qmd": "" });
  assert.equal(findProjectDir(dir.path("in/deep/a.qmd")), dir.path("in"));
  assert.equal(readProjectConfig(dir.dir, []).outputDir, dir.dir);
});

Deno.test("profiles come from the call or the default, plus one of each group, and the first wins", () => {
  using dir = scratch(PROFILES);
  assert.deepEqual(readProjectConfig(dir.dir, []).profiles, ["extra", "a", "x"]);
  const config = readProjectConfig(dir.dir, ["b", "a"]);
  assert.deepEqual([config.profiles, config.outputDir], [["b", "a", "x"], dir.path("from-b")]);
  dir.write("_environment", 'QUARTO_PROFILE="y"\n');
  assert.deepEqual(readProjectConfig(dir.dir, []).profiles, ["y", "a"]);
});

Deno.test("every choice from the groups is a combination", () => {
  using dir = scratch(PROFILES);
  assert.deepEqual(profileCombinations(dir.dir).map(String), [
    "a,x,extra",
    "a,y,extra",
    "b,x,extra",
    "b,y,extra",
  ]);
});

Deno.test("lists are joined across files, and each item keeps its file and line", () => {
  using dir = scratch({
    "_quarto.yml": "metadata-files: [more.yml, absent.yml]\nwebsite:\n  drafts: [a.qmd]\n",
    "more.yml": "website:\n  drafts:\n    - a.qmd\n    - b.qmd\n",
  });
  const config = readProjectConfig(dir.dir, []);
  assert.deepEqual(config.data.website.drafts, ["a.qmd", "b.qmd"]);
  assert.deepEqual(config.locate(["website", "drafts", 1]), { file: "more.yml", line: 4 });
  assert.ok(config.files.includes(dir.path("absent.yml")));
});

Deno.test("a project type from an extension gives its own type and settings", () => {
  using dir = scratch({
    "_quarto.yml": "project: {type: course}",
    "_extensions/org/course/_extension.yml":
      "contributes:\n  project:\n    project: {type: website, output-dir: out}\n",
  });
  const { type, outputDir } = readProjectConfig(dir.dir, []);
  assert.deepEqual([type, outputDir], ["website", dir.path("out")]);
});
