export const RENDER_AGAIN = "Render the whole site again, with `quarto render` and no file name.";

export const LEAVE_OUT =
  "Quarto does not hide this for a draft. Leave the page out of the render " +
  'with a "!" entry in `project.render`, or start its name with "_".';

export const GUARD_LINE = "post-render: quarto-smoke guard";
