/** With no theme a page costs half as much, and has no navigation and no text to search. */
export const PLAIN_WEBSITE = { project: { type: "website" }, format: { html: { theme: "none" } } };

/** The front matter of a page that needs those. */
export const THEMED = "theme: default";

export const WEBSITE = {
  ...PLAIN_WEBSITE,
  website: { title: "Garden", "site-url": "https://example.org" },
};

export const PROFILES = { profile: { group: [["student", "staff", "tutor"]] } };

export const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';

export const RENDER_AGAIN = /^Render the whole site again/;

export const div = (attributes, text) => `::: {${attributes}}\n${text}\n:::\n`;
