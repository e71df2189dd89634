import { posix } from "node:path";

/** The files of an extension whose filter ends each document with `div.NAME-stamp`. */
export function stamper(folder) {
  const name = posix.basename(folder);
  return {
    [`${folder}/_extension.yml`]: `title: ${name}\ncontributes:\n  filters: [${name}.lua]\n`,
    [`${folder}/${name}.lua`]: `function Pandoc(doc)
  doc.blocks:insert(pandoc.Div({ pandoc.Para("stamp") }, { class = "${name}-stamp" }))
  return doc
end
`,
  };
}

/** A test that passes only if that filter ran. */
export function usingFilter(id) {
  return `---
title: A
filters: [${id}]
_quarto:
  tests:
    html:
      ensureHtmlElements: [[div.${posix.basename(id)}-stamp]]
---

Text
`;
}
