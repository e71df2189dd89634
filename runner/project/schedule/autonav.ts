import { asList, isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";
import { spelling } from "./spelling.ts";

/** A doc as the generated files see it. */
export interface Listed {
  href: string;
  fields: Mapping;
}

/** A label's value as text; the empty text when the doc has none. */
export function labelOf(fields: Mapping, label: unknown): string {
  const value = valueAt(fields, spelling(label));
  return typeof value === "string" || typeof value === "number" ? `${value}` : "";
}

/** The extension replaces only the first space, and sites name the files that result. */
export function groupKey(label: string): string {
  return label.replace(" ", "-").toLowerCase();
}

export function groupingLabel(tree: Mapping): string {
  return labelOf(tree, "grouping-label") || "type";
}

/** An object, not a map: the extension's sections named by whole numbers come first, in order. */
function sections(docs: Listed[], nameOf: (doc: Listed) => string): [string, Listed[]][] {
  return Object.entries(Object.groupBy(docs, nameOf)) as [string, Listed[]][];
}

const links = (docs: Listed[]): Mapping[] => docs.map(({ href }) => ({ href }));

function sidebar(options: Mapping, docs: Listed[], label: string): Mapping | undefined {
  const type = labelOf(options, "type") || labelOf(options, label);
  const members = docs.filter(({ fields }) => groupKey(labelOf(fields, label)) === groupKey(type));
  if (!type || members.length === 0) return undefined;
  const sectionOf = ({ fields }: Listed): string =>
    labelOf(fields, options["section-label"] || "subtype");
  const contents = [
    // Quarto ignores `originalSection`. It is here so that the file equals the extension's.
    ...members.filter((doc) => !sectionOf(doc))
      .map(({ href }) => ({ href, originalSection: "No Section" })),
    ...sections(members.filter(sectionOf), (doc) => groupKey(sectionOf(doc)))
      .map(([, group]) => ({ section: sectionOf(group[0]), contents: links(group) })),
  ];
  const href = labelOf(options, "landing-page") || `${type}.qmd`;
  return { contents: [{ section: type, href, contents }] };
}

/** The docs of one hybrid sidebar. The extension looks at `type`, whatever the grouping label. */
export function hybridMembers(options: Mapping, docs: Listed[], label: string): Listed[] {
  const type = labelOf(options, label) || labelOf(options, "type");
  const having = (key: string): Listed[] =>
    docs.filter(({ fields }) => labelOf(fields, key) === type);
  return having("type").length ? having("type") : having(label);
}

function hybridSidebar(options: Mapping, docs: Listed[], label: string): Mapping {
  const { type: _, "landing-page": href, "section-label": sectionLabel, ...rest } = options;
  const members = hybridMembers(options, docs, label);
  const isLanding = ({ fields }: Listed): boolean => Boolean(fields["section-landing-page"]);
  const section = ([name, group]: [string, Listed[]]): Mapping => ({
    section: name,
    contents: links(group.filter((doc) => !isLanding(doc))),
    ...links(group.filter(isLanding)).at(-1),
  });
  const contents = sectionLabel
    ? sections(members, ({ fields }) => labelOf(fields, sectionLabel) || "default").map(section)
    : links(members.filter((doc) => !isLanding(doc)));
  return { ...rest, contents: [{ section: options.title, href, contents }] };
}

/** The value of `website.sidebar` that `autonav` asks for, if it asks for one. */
export function autonavSidebar(tree: Mapping, docs: Listed[]): Mapping | Mapping[] | undefined {
  const [single, hybrid] = ["sidebar", "hybrid"].map((kind) => valueAt(tree, "autonav", kind));
  const label = groupingLabel(tree);
  if (single !== undefined && hybrid !== undefined) return undefined;
  if (isMapping(single)) return sidebar(single, docs, label);
  const sidebars = asList(hybrid).filter(isMapping);
  return sidebars.length ? sidebars.map((each) => hybridSidebar(each, docs, label)) : undefined;
}
