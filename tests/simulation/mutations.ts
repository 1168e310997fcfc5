/**
 * Each takes a safeguard out of the app, by edits of `[file, from, to]`. `caughtBy` names the properties that should
 * notice. All but the first three put back a fault that the first release had.
 */
export const MUTATIONS = {
  "no-sync-lock": {
    edits: [
      ["lib/stores/accounts/account-lock.ts", "await lock(name, { orLeave });", ""],
      ["lib/stores/accounts/account-lock.ts", "width: 1", "width: 100"],
    ],
    caughtBy: /mirrorEqualsStripe|paidTimeGaveAccess|noUnpaidTimeGaveAccess|eachMailWasQueuedOnce/,
  },
  // At the wire, because the SDK gives its own key to a write that has none.
  "no-idempotency-keys": {
    edits: [
      [
        "lib/stores/stripe/sdk.ts",
        "method, headers, body, protocol, timeout) {",
        'method, { "Idempotency-Key": _, ...headers }, body, protocol, timeout) {',
      ],
    ],
    caughtBy: /oneCustomerAndOneSubscription|eachChargeWasAgreed/,
  },
  "no-atomic-quota": {
    edits: [
      ["lib/flows/usage/batch.ts", "tryLocks([...accountKeys.keys()]),", "[],"],
      ["lib/flows/usage/consume.ts", "({ accountKey }) => usageLockOf(accountKey),", ""],
    ],
    caughtBy: /noQuotaWasPassed/,
  },
  "write-off-gives-access": {
    edits: [
      ["lib/rules/sync/payment-facts.ts", 'invoice.status === "uncollectible" || failed(invoice)', "failed(invoice)"],
    ],
    caughtBy: /noUnpaidTimeGaveAccess/,
  },
  "late-payment-gives-nothing": {
    edits: [["lib/rules/sync/cover.ts", "!endedInDebt(subscription, all)", "true"]],
    caughtBy: /paidTimeGaveAccess/,
  },
  "planned-change-drops-discounts": {
    edits: [["lib/stores/stripe/phases.ts", "discounts: listed(subscription.discounts, held),", ""]],
    caughtBy: /theRestStayedAsItWas/,
  },
  "contract-taken-for-a-planned-change": {
    edits: [["lib/rules/sync/timeline.ts", "if (phase.ours) return true;", "if (phase) return true;"]],
    caughtBy: /eachContractStood/,
  },
  "free-time-gives-free-upgrades": {
    edits: [["lib/rules/changes/special-terms.ts", 'status === "trialing" && paidAhead && !later', "false"]],
    caughtBy: /eachIncreaseWasCharged/,
  },
  "lost-overage-goes-unnoticed": {
    edits: [["lib/flows/sync/effects.ts", "await auditOverage(account, before, after);", ""]],
    caughtBy: /eachUnitWasInvoicedOrAlerted/,
  },
  "paid-use-spends-the-free-allowance": {
    edits: [["lib/rules/usage/reading.ts", 'countsAsFree(meter, snapshot) ? "free" : "all"', '"all"']],
    caughtBy: /noQuotaWasPassed|nothingFreeRefilledAnAllowance/,
  },
  "gate-waits-for-stripe": {
    edits: [
      ["db/client.ts", "await pool(name).begin(", 'await pool("gate").begin('],
      ["db/pools.ts", "Math.max(2, Math.ceil(gateSize() / 2))", "100"],
    ],
    caughtBy: /noErrorWithoutAFault/,
  },
};

/** A Vite plugin that rewrites modules as they load. The files themselves are never touched. */
export function mutate(name) {
  return {
    name: `mutate:${name}`,
    enforce: "pre",
    transform(source, id) {
      const edits = MUTATIONS[name].edits.filter(([file]) => id.endsWith(`/${file}`));
      if (edits.length === 0) return null;
      return edits.reduce((text, [file, from, to]) => {
        if (!text.includes(from)) throw new Error(`The mutation ${name} no longer fits ${file}.`);
        return text.replace(from, to);
      }, source);
    },
  };
}
