export const RENDER_AGAIN = "Render the whole site again, with `quarto render` and no file name.";
