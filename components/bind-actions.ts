type TenantAction = (slug: string, ...rest: never[]) => unknown;
type Bound<Actions> = {
  [Name in keyof Actions]: Actions[Name] extends (slug: string, ...rest: infer Rest) => infer Result
    ? (...rest: Rest) => Result
    : never;
};

/** Ties Server Actions to the tenant on the page. Each still authorises itself. */
export function bindActions<Actions extends Record<string, TenantAction>>(
  slug: string,
  actions: Actions,
): Bound<Actions> {
  return Object.fromEntries(
    Object.entries(actions).map(([name, action]) => [name, action.bind(null, slug)]),
  ) as Bound<Actions>;
}
