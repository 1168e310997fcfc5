export type Variant = "primary" | "plain" | "quiet" | "danger";
export type ButtonLook = { variant?: Variant; wide?: boolean };

const VARIANTS: Record<Variant, string> = {
  primary: "border-transparent bg-brand text-on-brand hover:brightness-110",
  plain: "border-edge bg-surface hover:bg-subtle",
  quiet: "border-transparent text-muted hover:bg-subtle hover:text-ink",
  danger: "border-edge bg-surface text-bad hover:bg-subtle",
};

export function buttonStyle({ variant = "plain", wide }: ButtonLook): string {
  const shape =
    "inline-flex min-h-9 cursor-pointer items-center justify-center gap-2 rounded-md border px-3 py-1 text-center font-medium";
  return `${shape} disabled:cursor-default disabled:opacity-60 aria-busy:cursor-progress ${VARIANTS[variant]} ${wide ? "w-full" : ""}`;
}
