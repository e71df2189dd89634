/** A reason to render the whole site. Its message follows "all were rendered, because". */
export class Doubt extends Error {}
