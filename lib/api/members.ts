import { z } from "zod";
import { ROLES } from "../tenants/members";
import { object } from "./fields";

export const role = z.enum(ROLES, "must be owner, admin, billing or member");
export const memberChange = object({
  role: role.optional(),
  status: z.enum(["active", "disabled"], "must be active or disabled").optional(),
});
