import { z } from "zod";
import type { Check, Problem } from "../check.ts";
import { outputFile } from "../output_file.ts";
import { type FoundBox, locate } from "../pdf_boxes.ts";
import { readLayout } from "../pdf_layout.ts";
import { EDGES, measure, type Relation, RELATIONS } from "../pdf_relations.ts";
import { type Condition, conditionsOf, ignored, lintPair, type Pair, pairOf } from "../values.ts";

const selector = z.strictObject({
  text: z.string().min(1),
  role: z.string(),
  page: z.int().min(1),
  edge: z.enum(EDGES),
  granularity: z.string(),
}).partial();

type Selector = z.infer<typeof selector>;

const target = z.union([z.string().min(1).transform((text): Selector => ({ text })), selector]);

const assertion = z.strictObject({
  subject: target,
  relation: z.enum(Object.keys(RELATIONS) as Relation[]).optional(),
  object: target.optional(),
  byMin: z.number().optional(),
  byMax: z.number().optional(),
  tolerance: z.number().optional(),
  page: z.number().optional(),
});

type Assertion = z.infer<typeof assertion>;

function sidesOf(
  { item, path }: Condition<Assertion>,
): { side: Selector; path: Problem["path"] }[] {
  return (["subject", "object"] as const).flatMap((key) =>
    item[key] ? [{ side: item[key], path: [...path, key] }] : []
  );
}

function assertionError(
  { relation, object, byMin, byMax, tolerance }: Assertion,
): string | undefined {
  if (!relation !== !object) return "`relation` and `object` go together, and one is missing";
  if ((byMin ?? byMax) !== undefined && !(relation && RELATIONS[relation].sign)) {
    return "`byMin` and `byMax` need leftOf, rightOf, above or below as the relation";
  }
  if (tolerance !== undefined && !relation) return "`tolerance` needs an alignment as the relation";
  return (byMin ?? -Infinity) > (byMax ?? Infinity) ? "`byMin` is more than `byMax`" : undefined;
}

function lintAssertion(condition: Condition<Assertion>): Problem[] {
  const { item, wanted, path } = condition;
  const error = assertionError(item);
  if (error) return [{ path, message: error }];
  const problems: Problem[] = [];
  const pageFix = "Only a subject or object with `role: Page` takes one.";
  for (const { side, path = [] } of sidesOf(condition)) {
    const needed = side.role === "Page" ? "page" : "text";
    if (!side[needed]) problems.push({ path, message: `The key "${needed}" is missing` });
    else if (needed === "text" && side.page) {
      problems.push(ignored("`page`", [...path, "page"], pageFix));
    }
  }
  if (item.page !== undefined) problems.push(ignored("`page`", [...path, "page"], pageFix));
  if (item.tolerance !== undefined && item.relation && RELATIONS[item.relation].sign) {
    problems.push(
      ignored("`tolerance`", [...path, "tolerance"], "For a direction, use `byMin` and `byMax`."),
    );
  }
  if (!wanted && !item.relation) {
    problems.push(
      ignored(
        "In the second list, the role of a subject alone",
        path,
        "Give a relation and an object.",
      ),
    );
  }
  return problems;
}

function nameOf({ role, page, text }: Selector): string {
  return role === "Page" ? `page ${page}` : `"${text}"`;
}

function wrongRole(side: Selector, found: FoundBox): Problem | undefined {
  if (!side.role || ["Page", "Decoration", found.role].includes(side.role)) return undefined;
  const expected = `Expected ${nameOf(side)} to have the role ${side.role}`;
  const subject = `${nameOf(side)}, ${side.role}`;
  const message = `${expected}, but it has ${found.role || "none to compare"}`;
  return found.role
    ? { id: "wrong-role", subject, message }
    : { id: "no-role", subject, severity: "warning", message };
}

function unmet(
  condition: Condition<Assertion>,
  find: (side: Selector) => FoundBox | Problem,
): Problem[] {
  const { item, wanted, path } = condition;
  const sides = sidesOf(condition).map((each) => ({ ...each, found: find(each.side) }));
  const problems = sides.flatMap(({ side, path, found }) => {
    const problem = "message" in found ? found : wanted && wrongRole(side, found);
    return problem ? [{ ...problem, path }] : [];
  });
  const boxes = sides.flatMap(({ side, found }) =>
    "box" in found ? [{ box: found.box, edge: side.edge }] : []
  );
  if (!item.relation || boxes.length < 2) return problems;
  const { holds, found } = measure(item.relation, boxes, item);
  if (holds === wanted) return problems;
  const [subject, object] = sides.map(({ side }) => nameOf(side));
  const bounds = (["byMin", "byMax", "tolerance"] as const)
    .flatMap((key) => item[key] === undefined ? [] : [` (${key} ${item[key]})`]).join("");
  const expected = `${subject} ${wanted ? "" : "not "}to be ${item.relation} ${object}${bounds}`;
  return [...problems, {
    id: "position",
    subject: `${subject}, ${object}`,
    path,
    message: `Expected ${expected}, but ${found}`,
  }];
}

export const ensurePdfTextPositions: Check<Pair<Assertion>> = {
  name: "ensurePdfTextPositions",
  summary:
    `Checks where text is placed in a tagged PDF, such as Typst makes. Every assertion in the first list must be true, and none in the second.

- \`subject\` and \`object\`: a text that occurs once, within one line, or \`{text, role, edge, granularity}\`. With no object, the assertion checks only that the subject is there and has its role.
- \`relation\`: \`leftOf\`, \`rightOf\`, \`above\` or \`below\`, with the distance in points bounded by \`byMin\` and \`byMax\`; or \`leftAligned\`, \`rightAligned\`, \`topAligned\` or \`bottomAligned\`, within \`tolerance\` (2 points). Both texts must be on one page.
- \`role\`: the text's tag, such as \`H1\` or \`P\`. \`Decoration\` finds the first occurrence of an untagged text, such as a header. \`Page\`, with \`page\`, means that whole page.
- \`edge\`: \`left\`, \`right\`, \`top\`, \`bottom\`, \`centerX\` or \`centerY\`. It replaces the edge that the relation would compare. As in quarto-cli, \`top\` is the first baseline, and \`bottom\` one font size below the last.
- \`granularity\`: measures all the text under the nearest tag with this role.`,
  example: `- - subject: { text: Results, role: H1 }
    relation: above
    object: The first paragraph
    byMax: 30
- - { subject: A margin note, relation: leftOf, object: The first paragraph }`,
  schema: pairOf(assertion),
  reads: "output",
  extensions: ["pdf"],
  lint: (pair) => [...lintPair(pair), ...conditionsOf(pair).flatMap(lintAssertion)],
  async run(pair, output) {
    const layout = await readLayout(outputFile(output));
    const conditions = conditionsOf(pair);
    // A text with `role: Decoration` in one assertion is a decoration in all of them.
    const decorations = conditions.flatMap(sidesOf).filter(({ side }) => side.role === "Decoration")
      .map(({ side }) => side.text);
    return conditions.flatMap((condition) =>
      unmet(condition, (side) => locate(side, decorations.includes(side.text), layout))
    );
  },
};
