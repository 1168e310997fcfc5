"use server";

import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import { type ActionResult, publicAction } from "@/lib/auth/action-guards";
import { endGuestSession } from "@/lib/auth/guest-pass";
import { signIn, signOut } from "@/lib/auth/next-auth";
import { createSession, sessionCookie, sessionToken, viewerOf } from "@/lib/auth/session";
import { ensureUser } from "@/lib/auth/users";
import { config } from "@/lib/config";
import { SAMPLE_USERS } from "@/lib/demo/sample-users";
import { AppError } from "@/lib/errors";
import { emailAddress, parseInput } from "@/lib/input";
import { localPath } from "@/lib/paths";

export async function signInWith(provider: "github" | "google", next: string): Promise<ActionResult> {
  return publicAction(async () => {
    const { name, options } = sessionCookie();
    (await cookies()).delete({ name, ...options });
    await signIn(parseInput(z.enum(["github", "google"]), provider), { redirectTo: localPath(next) });
  });
}

export async function signInByEmail(next: string, form: unknown): Promise<ActionResult> {
  return publicAction(async () => {
    const { email } = parseInput(z.object({ email: emailAddress }), form);
    const outcome: string = await signIn("email", { email, redirectTo: localPath(next), redirect: false });
    const failure = new URL(outcome, config().APP_URL).searchParams.get("error");
    if (failure) throw new AppError(failure === "TooMany" ? "rate_limited" : "internal_error");
    redirect("/login/sent");
  });
}

export async function signInAsSample(email: string, next: string): Promise<ActionResult> {
  return publicAction(async () => {
    const sample = config().demo ? SAMPLE_USERS.find((user) => user.email === email) : undefined;
    if (!sample) throw new AppError("not_found");
    const { token, expires } = await createSession(await ensureUser(sample.email, sample.name));
    const { name, options } = sessionCookie();
    (await cookies()).set(name, token, { ...options, expires });
    redirect(localPath(next));
  });
}

export async function signOutNow(): Promise<ActionResult> {
  return publicAction(async () => {
    const viewer = await viewerOf(await headers());
    if (viewer?.guest) await endGuestSession(viewer, sessionToken(await headers()));
    await signOut({ redirect: false });
    redirect("/login");
  });
}
