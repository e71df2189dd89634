<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <url>
    <loc>https://example.org/tides/index.html</loc>
    <lastmod>2026-12-21T13:08:20.883Z</lastmod>
  </url>
  <url>
    <loc>https://example.org/tides/sets/one.html</loc>
    <lastmod>2026-12-21T13:08:20.883Z</lastmod>
  </url>
  <url>
    <loc>https://example.org/tides/notes/moon.html</loc>
    <lastmod>2026-12-21T13:08:20.883Z</lastmod>
  </url>
  <url>
    <loc>https://example.org/tides/notes/springs.html</loc>
    <lastmod>2026-12-21T13:08:20.883Z</lastmod>
  </url>
  <url>
    <loc>https://example.org/tides/sets.html</loc>
    <lastmod>2026-12-21T13:08:20.883Z</lastmod>
  </url>
</urlset>
