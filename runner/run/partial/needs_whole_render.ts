/** A reason to render the whole site. Its message follows "all rendered, because". */
export class NeedsWholeRender extends Error {}
