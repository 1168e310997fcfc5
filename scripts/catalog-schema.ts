import { writeFileSync } from "node:fs";
import { catalogJsonSchema } from "@/lib/catalog/schema";

writeFileSync("catalog.schema.json", `${JSON.stringify(catalogJsonSchema(), null, 2)}\n`);
