import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * The folder that holds Tollgate's own files: the checkout, or an installed package's `dist`. The user's files are
 * found from the working directory.
 */
export const ROOT: string = dirname(import.meta.dirname);

/** An installed package has the built app, and no source. */
export const IS_CHECKOUT: boolean = existsSync(join(ROOT, "app"));

// Next's bundles cannot tell where they are, and need this to find the PDF fonts.
process.env.TOLLGATE_ROOT = ROOT;
