import { breakageTests, page, settings } from "./small_site.ts";

const sitemap = (base) => ({
  "_site/sitemap.xml": `<urlset><url><loc>${base}index.html</loc></url></urlset>`,
});
const notFound = (mount, script = "a.js") => ({
  "_site/a.js": "",
  ...page("404", "Lost.", "", {
    head: `<meta name="quarto:offset" content="${mount}"><script src="${mount}${script}"></script>`,
  }),
});
const PUBLISHED = sitemap("https://someone.example.org/harbour/");

breakageTests([
  ["the 404 page may link under the address that the render was given", {
    ...PUBLISHED,
    ...notFound("/harbour/"),
  }, []],
  ["that address outranks `site-url`", {
    ...settings("website: { site-url: https://example.org/port }"),
    ...PUBLISHED,
    ...notFound("/harbour/"),
  }, []],
  ["what is missing under it is still found", {
    ...PUBLISHED,
    ...notFound("/harbour/", "b.js"),
  }, "asset-missing _site/404.html:1"],
  ["the sitemap of an earlier render does not count", { ...PUBLISHED, ...notFound("/") }, []],
]);
