import type { Box } from "./pdf_layout.ts";

export const EDGES = ["left", "right", "top", "bottom", "centerX", "centerY"] as const;
type Edge = typeof EDGES[number];

/** The edges compared by default, and for a direction the sign of subject minus object. */
export const RELATIONS = {
  leftOf: { edges: ["right", "left"], sign: -1 },
  rightOf: { edges: ["left", "right"], sign: 1 },
  above: { edges: ["bottom", "top"], sign: -1 },
  below: { edges: ["top", "bottom"], sign: 1 },
  leftAligned: { edges: ["left", "left"], sign: 0 },
  rightAligned: { edges: ["right", "right"], sign: 0 },
  topAligned: { edges: ["top", "top"], sign: 0 },
  bottomAligned: { edges: ["bottom", "bottom"], sign: 0 },
} as const;

export type Relation = keyof typeof RELATIONS;

/** In points: the least and most distance in a direction, and the slack in an alignment. */
export interface Bounds {
  byMin?: number;
  byMax?: number;
  tolerance?: number;
}

export interface Side {
  box: Box;
  edge?: Edge;
}

function edgeOf(box: Box, edge: Edge): number {
  if (edge === "centerX") return (box.left + box.right) / 2;
  return edge === "centerY" ? (box.top + box.bottom) / 2 : box[edge];
}

/** Whether a relation holds, and the measurements that decide it. */
export function measure(
  relation: Relation,
  sides: Side[],
  { byMin = 0, byMax = Infinity, tolerance = 2 }: Bounds,
): { holds: boolean; found: string } {
  const [page, otherPage] = sides.map(({ box }) => box.page);
  if (page !== otherPage) {
    return { holds: false, found: `they are on pages ${page} and ${otherPage}` };
  }
  const { edges: defaults, sign } = RELATIONS[relation];
  const edges = sides.map(({ edge }, index) => edge ?? defaults[index]);
  const [subject, object] = sides.map(({ box }, index) => edgeOf(box, edges[index]));
  const distance = sign === 0 ? Math.abs(subject - object) : sign * (subject - object);
  const points = (value: number): string => `${value.toFixed(1)} pt`;
  return {
    holds: sign === 0
      ? distance <= tolerance
      : distance > 0 && distance >= byMin && distance <= byMax,
    found: `on page ${page} its ${edges[0]} is at ${points(subject)} and the other's ${edges[1]} ` +
      `at ${points(object)}, a distance of ${points(distance)}`,
  };
}
