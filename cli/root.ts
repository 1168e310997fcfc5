import { dirname } from "node:path";

/** The folder that holds Tollgate's own files. The user's files are found from the working directory. */
export const ROOT: string = dirname(import.meta.dirname);
