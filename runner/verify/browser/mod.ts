// What the checks need of a browser. They import it when they run, so that no other run loads it.
export { accessibilityProblems } from "./accessibility.ts";
export { act } from "./actions.ts";
export { blockedRequestNotes } from "./blocked.ts";
export { unmetElements } from "./elements.ts";
export { faultsOf } from "./faults.ts";
export { servedWith } from "./served.ts";
export { assertStillLocal, firstLine, visit } from "./visit.ts";
