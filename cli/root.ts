import { dirname } from "node:path";

/** The folder that holds Tollgate's own files. The user's files are found from the working directory. */
export const ROOT: string = dirname(import.meta.dirname);

// Next's bundles cannot tell where they are, and need this to find the PDF fonts.
process.env.TOLLGATE_ROOT = ROOT;
