// Made by `npm run generate` from the API's schemas. Requests and results are by OpenAPI's operation ids.

export type Requests = {
  getPlans: {
    currency?: string;
    /** For the catalog's translations. */
    locale?: string;
    /** With this tenant's own prices, currency and trials. */
    tenant?: string;
  };
  getTenants: {
    limit?: number;
    /** The last id of the page before. */
    after?: string;
  };
  putTenant: {
    name: string;
    /** Null clears it, and mail then goes to the owners. */
    billing_email?: string | null;
    /** Such as de or fr-CA. Null leaves it to the browser. */
    locale?: string | null;
    time_zone?: string;
  };
  postErasure: {
    email: string;
  };
  postExport: {
    email: string;
  };
  postUsage: {
    meter: string;
    /** From 1 to 1,000,000,000. Negative gives back something held. */
    quantity?: number;
    /** Up to 10 keys, which reports can group by. Values are kept as text. */
    metadata?: Record<string, string | number | boolean>;
    /** Dates it in reports, up to 35 days back. It counts, and is billed, in the window in which it arrives. */
    occurred_at?: string;
  };
  postUsageBatch: {
    records: Array<{
      meter: string;
      /** From 1 to 1,000,000,000. Negative gives back something held. */
      quantity?: number;
      /** Up to 10 keys, which reports can group by. Values are kept as text. */
      metadata?: Record<string, string | number | boolean>;
      /** Dates it in reports, up to 35 days back. It counts, and is billed, in the window in which it arrives. */
      occurred_at?: string;
      idempotency_key?: string;
    }>;
  };
  getUsage: {
    /** Default: 29 days before `to`. */
    from?: string;
    /** Default: today. */
    to?: string;
    /** A key of the uses' metadata. At most 10,000 rows. */
    group_by?: string;
  };
  putMeter: {
    used: number;
  };
  postHold: {
    meter: string;
    quantity?: number;
    /** Seconds until it lapses. */
    expires_in?: number;
  };
  postSettle: {
    /** 0 releases the hold. */
    quantity: number;
    /** Up to 10 keys, which reports can group by. Values are kept as text. */
    metadata?: Record<string, string | number | boolean>;
  };
  postCredits: {
    credits: number;
    reason: string;
    expires_at?: string | null;
  };
  postPack: {
    pack: string;
    /** For a first purchase. Default: the catalog's currency. */
    currency?: string;
    /** Reached once the purchase is in force. {CHECKOUT_SESSION_ID} in it is filled in. */
    success_url?: string;
    cancel_url?: string;
  };
  putSpendCap: {
    /** 0 turns overage off. Null goes back to the catalog's default. */
    amount: number | null;
  };
  postMember: {
    email: string;
    name?: string;
    role: "owner" | "admin" | "billing" | "member";
  };
  patchMember: {
    role?: "owner" | "admin" | "billing" | "member";
    status?: "active" | "disabled";
  };
  postInvitations: {
    emails: Array<string>;
    role: "owner" | "admin" | "billing" | "member";
  };
  postSession: {
    email: string;
    name?: string;
    role: "owner" | "admin" | "billing" | "member";
    /** Such as /billing/upgrade, or the `page` that your `sign_in_url` was given. Default: the billing page. */
    page?: string;
    /** Where the header, and the page after a purchase, lead back to. */
    return_url?: string;
  };
  endSessions: {
    email: string;
    /** Keep the pending invitations that only a link's role let them send, as for an ordinary sign-out. */
    keep_invitations?: boolean;
  };
  /** Name exactly one of plan, feature and meter. */
  postGrant: {
    plan?: string;
    feature?: string;
    meter?: string;
    /** For a feature (default: true), or the limit for a meter. */
    value?: boolean | number | "unlimited" | Array<string>;
    reason: string;
    ends_at?: string | null;
  };
  putPrice: {
    /** Null goes back to the public price. */
    stripe_price_id: string | null;
  };
  getInvoices: {
    page?: number;
    limit?: number;
    /** Separated by commas. An open invoice whose payment was tried is `failed`. */
    status?: string;
    /** The first day on which it was created, in the tenant's time zone. */
    from?: string;
    /** The last. */
    to?: string;
  };
  getActivity: {
    page?: number;
  };
  postCheckout: {
    /** A lookup key, with or without price_ before it, or a Stripe price id from the catalog. */
    price_id: string;
    /** Default: the seats in use. */
    seat_count?: number;
    /** Quantities by add-on. */
    addons?: Record<string, number>;
    /** For a first purchase. Default: the catalog's currency. */
    currency?: string;
    /** Reached once the purchase is in force. {CHECKOUT_SESSION_ID} in it is filled in. */
    success_url?: string;
    cancel_url?: string;
    /** By key only: in place of the plan's trial, even after an earlier one. */
    trial_days?: number;
    /** By key only: the id of a Stripe coupon. Promotion codes are then not asked for. */
    coupon?: string;
  };
  getSuccess: {
    session_id: string;
  };
  postSeats: {
    seat_count: number;
    preview?: boolean;
    /** From the preview. Required to apply. */
    proration_date?: number;
  };
  postUpgrade: {
    price_id: string;
    preview?: boolean;
    /** From the preview. Required to apply. */
    proration_date?: number;
  };
  postAddons: {
    addon: string;
    /** 0 removes it. */
    quantity: number;
    preview?: boolean;
    /** From the preview. Required to apply. */
    proration_date?: number;
  };
  postCancel: {
    reason?: string | null;
    /** By key only: end it now, without a refund. */
    at_once?: boolean;
  };
  postResume: {
    reason?: string | null;
  };
  postPause: {
    /** At most the last of `pause_dates` in the status. */
    until: string;
  };
  postDiscount: {
    code: string;
  };
  postPortal: {
    flow?: "payment_method_update" | "subscription_cancel" | "subscription_update" | "subscription_update_confirm";
    /** For subscription_update_confirm. */
    price_id?: string;
    /** For subscription_update_confirm. */
    seat_count?: number;
    /** Reached once what was changed there is in force. */
    return_url?: string;
  };
};

export type Results = {
  getPlans: {
    currency: string;
    currencies: Array<string>;
    seats: {
      min: number;
      max: number;
    };
    plans: Array<{
      key: string;
      name: string;
      description: string | null;
      prices: Array<{
        /** Send it as `price_id`. */
        key: string;
        interval: string;
        interval_count: number;
        /** For each seat or unit, or for a flat plan. With tiers, in the first that charges by the unit. */
        amount: number;
        included_seats: number;
        tiers_mode: "volume" | "graduated" | null;
        /** A base fee is the first tier's. */
        tiers: Array<{
          up_to: number | null;
          amount: number;
          base: number;
        }> | null;
      }>;
      features: Record<string, boolean | number | "unlimited" | Array<string>>;
      /** By meter. Null is unlimited. */
      limits: Record<string, number | null | {
        per_seat: number;
      }>;
      default: boolean;
      highlight: boolean;
      per_seat: boolean;
      member_cap: number | null;
      trial_days: number | null;
      contact: string | null;
      /** By meter: the price of each unit beyond the limit. */
      overage: Record<string, number>;
    }>;
    addons: Array<{
      key: string;
      name: string;
      description: string | null;
      prices: Array<{
        /** Send it as `price_id`. */
        key: string;
        interval: string;
        interval_count: number;
        /** For each seat or unit, or for a flat plan. With tiers, in the first that charges by the unit. */
        amount: number;
        included_seats: number;
        tiers_mode: "volume" | "graduated" | null;
        /** A base fee is the first tier's. */
        tiers: Array<{
          up_to: number | null;
          amount: number;
          base: number;
        }> | null;
      }>;
      features: Record<string, boolean | number | "unlimited" | Array<string>>;
      /** By meter. Null is unlimited. */
      limits: Record<string, number | null | {
        per_seat: number;
      }>;
      max: number;
      plans: Array<string>;
    }>;
    packs: Array<{
      key: string;
      credits: number;
      amount: number;
      expires_days: number | null;
    }>;
    /** By meter: the credits for each unit beyond the allowance. */
    credit_rates: Record<string, number>;
  };
  getTenants: {
    tenants: Array<{
      id: string;
      slug: string;
      name: string;
      billing_email: string | null;
      locale: string | null;
      time_zone: string | null;
      created_at: string;
    }>;
    has_more: boolean;
  };
  getTenant: {
    id: string;
    slug: string;
    name: string;
    billing_email: string | null;
    locale: string | null;
    time_zone: string | null;
    created_at: string;
  };
  putTenant: {
    id: string;
    slug: string;
    name: string;
    billing_email: string | null;
    locale: string | null;
    time_zone: string | null;
    created_at: string;
  };
  deleteTenant: {
    id: string;
    deleted: true;
  };
  postErasure: {
    /** False if nothing was held under the address. */
    erased: boolean;
  };
  postExport: {
    email: string;
    user: unknown;
    held: Record<string, Array<unknown>>;
  };
  getEntitlements: {
    tier: string;
    features: Record<string, boolean | number | "unlimited" | Array<string>>;
    meters: Record<string, {
      used: number;
      /** Null is unlimited. */
      limit: number | null;
      /** Of the allowance. Holds take from it, and units paid in credits do not. */
      remaining: number | null;
      /** Null if the meter never resets, or its window has not opened. */
      reset_at: string | null;
      state: "ok" | "near" | "over";
    }>;
    /** Present if the catalog has credits. */
    credits?: {
      balance: number;
    };
    /** Present only while more seats are in use than are paid for. */
    seats_exceeded?: {
      used: number;
      seats: number;
      since: string;
      suspends_at: string | null;
    };
  };
  getFeature: {
    feature: string;
    allowed: true;
    value: boolean | number | "unlimited" | Array<string>;
  };
  postUsage: {
    used: number;
    /** Null is unlimited. */
    limit: number | null;
    /** Of the allowance. Holds take from it, and units paid in credits do not. */
    remaining: number | null;
    /** Null if the meter never resets, or its window has not opened. */
    reset_at: string | null;
    state: "ok" | "near" | "over";
    id: string;
    /** Present if credits paid for some of its units. */
    credits?: {
      units: number;
      rate: number;
      lots: Array<{
        id: string;
        credits: number;
      }>;
    };
  };
  postUsageBatch: {
    results: Array<{
      used: number;
      /** Null is unlimited. */
      limit: number | null;
      /** Of the allowance. Holds take from it, and units paid in credits do not. */
      remaining: number | null;
      /** Null if the meter never resets, or its window has not opened. */
      reset_at: string | null;
      state: "ok" | "near" | "over";
      id: string;
      /** Present if credits paid for some of its units. */
      credits?: {
        units: number;
        rate: number;
        lots: Array<{
          id: string;
          credits: number;
        }>;
      };
    } | {
      error: {
        code: string;
        message: string;
        details?: Record<string, unknown>;
        upgrade_url?: string;
      };
    }>;
  };
  postRefund: {
    used: number;
    /** Null is unlimited. */
    limit: number | null;
    /** Of the allowance. Holds take from it, and units paid in credits do not. */
    remaining: number | null;
    /** Null if the meter never resets, or its window has not opened. */
    reset_at: string | null;
    state: "ok" | "near" | "over";
    id: string;
    /** Present if credits paid for some of its units. */
    credits?: {
      units: number;
      rate: number;
      lots: Array<{
        id: string;
        credits: number;
      }>;
    };
  };
  getUsage: {
    from: string;
    to: string;
    time_zone: string;
    days: Array<{
      day: string;
      meter: string;
      quantity: number;
      /** With `group_by`. Null for uses without that key, and for those past their retention. */
      group?: string | null;
    }>;
  };
  putMeter: {
    used: number;
    /** Null is unlimited. */
    limit: number | null;
    /** Of the allowance. Holds take from it, and units paid in credits do not. */
    remaining: number | null;
    /** Null if the meter never resets, or its window has not opened. */
    reset_at: string | null;
    state: "ok" | "near" | "over";
  };
  postHold: {
    id: string;
    meter: string;
    quantity: number;
    expires_at: string;
  };
  postSettle: {
    used: number;
    /** Null is unlimited. */
    limit: number | null;
    /** Of the allowance. Holds take from it, and units paid in credits do not. */
    remaining: number | null;
    /** Null if the meter never resets, or its window has not opened. */
    reset_at: string | null;
    state: "ok" | "near" | "over";
    id: string;
    /** Present if credits paid for some of its units. */
    credits?: {
      units: number;
      rate: number;
      lots: Array<{
        id: string;
        credits: number;
      }>;
    };
    quantity: number;
    /** Units that no allowance, credits or cap had room for. They are counted and not charged. */
    uncovered: number;
  };
  getCredits: {
    /** What can be spent now. */
    balance: number;
    held: number;
    /** The newest first, up to 1,000. */
    lots: Array<{
      id: string;
      kind: "gift" | "purchase";
      /** The five figures after it add up to this. */
      credits: number;
      spent: number;
      held: number;
      expired: number;
      taken_back: number;
      remaining: number;
      pack: string | null;
      invoice: string | null;
      reason: string | null;
      created_at: string;
      expires_at: string | null;
    }>;
    /** The newest first. Spending is that of the last 30 days. */
    history: Array<{
      day: string;
      type: "gift" | "purchase" | "taken_back" | "spent" | "expired";
      credits: number;
      meter: string | null;
    }>;
  };
  postCredits: {
    /** What can be spent now. */
    balance: number;
    held: number;
    /** The newest first, up to 1,000. */
    lots: Array<{
      id: string;
      kind: "gift" | "purchase";
      /** The five figures after it add up to this. */
      credits: number;
      spent: number;
      held: number;
      expired: number;
      taken_back: number;
      remaining: number;
      pack: string | null;
      invoice: string | null;
      reason: string | null;
      created_at: string;
      expires_at: string | null;
    }>;
    /** The newest first. Spending is that of the last 30 days. */
    history: Array<{
      day: string;
      type: "gift" | "purchase" | "taken_back" | "spent" | "expired";
      credits: number;
      meter: string | null;
    }>;
  };
  postPack: {
    checkout_url: string;
    session_id: string;
  };
  getSpendCap: {
    /** The cap in force, in the currency's smallest unit. Null is none. */
    amount: number | null;
    /** The customer has set none of its own. */
    default: boolean;
    currency: string;
    /** This month's overage, before discounts and tax. */
    spent: number;
    held: number;
    projected: number;
    reset_at: string;
  };
  putSpendCap: {
    /** The cap in force, in the currency's smallest unit. Null is none. */
    amount: number | null;
    /** The customer has set none of its own. */
    default: boolean;
    currency: string;
    /** This month's overage, before discounts and tax. */
    spent: number;
    held: number;
    projected: number;
    reset_at: string;
  };
  getMembers: {
    members: Array<{
      id: string;
      email: string;
      name: string | null;
      role: "owner" | "admin" | "billing" | "member";
      status: "active" | "disabled";
    }>;
    seats_used: number;
    seat_cap: number;
  };
  postMember: {
    id: string;
    email: string;
    name: string | null;
    role: "owner" | "admin" | "billing" | "member";
    status: "active" | "disabled";
  };
  patchMember: {
    id: string;
    email: string;
    name: string | null;
    role: "owner" | "admin" | "billing" | "member";
    status: "active" | "disabled";
  };
  deleteMember: {
    id: string;
    email: string;
    name: string | null;
    role: "owner" | "admin" | "billing" | "member";
    status: "active" | "disabled";
  };
  getInvitations: {
    invitations: Array<{
      id: string;
      email: string;
      role: "owner" | "admin" | "billing" | "member";
      expires_at: string;
    }>;
  };
  postInvitations: {
    invitations: Array<{
      id: string;
      email: string;
      role: "owner" | "admin" | "billing" | "member";
      expires_at: string;
    }>;
  };
  deleteInvitation: {
    invitations: Array<{
      id: string;
      email: string;
      role: "owner" | "admin" | "billing" | "member";
      expires_at: string;
    }>;
  };
  postSession: {
    url: string;
    expires_at: string;
  };
  endSessions: {
    /** Unopened links count too. */
    sessions_ended: number;
    invitations_revoked: number;
  };
  getGrants: {
    grants: Array<{
      id: string;
      kind: "plan" | "feature" | "limit";
      key: string;
      value: boolean | number | "unlimited" | Array<string> | null;
      reason: string;
      created_at: string;
      ends_at: string | null;
      revoked_at: string | null;
    }>;
  };
  postGrant: {
    id: string;
    kind: "plan" | "feature" | "limit";
    key: string;
    value: boolean | number | "unlimited" | Array<string> | null;
    reason: string;
    created_at: string;
    ends_at: string | null;
    revoked_at: string | null;
  };
  deleteGrant: {
    id: string;
    kind: "plan" | "feature" | "limit";
    key: string;
    value: boolean | number | "unlimited" | Array<string> | null;
    reason: string;
    created_at: string;
    ends_at: string | null;
    revoked_at: string | null;
  };
  putPrice: {
    price_id: string;
    /** Null goes back to the public price. */
    stripe_price_id: string | null;
  };
  getInvoices: {
    invoices: Array<{
      id: string;
      number: string | null;
      status: "draft" | "open" | "paid" | "failed" | "refunded" | "void" | "uncollectible";
      currency: string;
      total: number;
      amount_due: number;
      amount_paid: number;
      amount_refunded: number;
      created_at: string;
      due_at: string | null;
      paid_at: string | null;
      subscription: string | null;
      /** Our own PDF. It takes the API key. */
      pdf_url: string;
    }>;
    has_more: boolean;
  };
  getInvoice: {
    id: string;
    number: string | null;
    status: "draft" | "open" | "paid" | "failed" | "refunded" | "void" | "uncollectible";
    currency: string;
    total: number;
    amount_due: number;
    amount_paid: number;
    amount_refunded: number;
    created_at: string;
    due_at: string | null;
    paid_at: string | null;
    subscription: string | null;
    /** Our own PDF. It takes the API key. */
    pdf_url: string;
    lines: Array<{
      description: string;
      quantity: number | null;
      amount: number;
      period_start: string;
      period_end: string;
    }>;
    discount: number;
    tax: number;
    /** Stripe's page, on which it can be paid. It needs no sign-in, and expires. */
    hosted_url: string | null;
    /** The same holds for this. */
    stripe_pdf_url: string | null;
  };
  getSubscriptions: {
    subscriptions: Array<{
      id: string;
      /** Stripe's. */
      status: string;
      /** The one that decides access. */
      current: boolean;
      plan: string | null;
      price_id: string;
      interval: string;
      seats: number;
      addons: Record<string, number>;
      currency: string;
      started_at: string;
      ended_at: string | null;
    }>;
  };
  getActivity: {
    entries: Array<{
      type: string;
      at: string;
      actor: string;
      actor_email: string | null;
      /** Whom it is about. */
      member_email: string | null;
      data: Record<string, unknown>;
    }>;
    has_more: boolean;
  };
  postSync: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postCheckout: {
    checkout_url: string;
    session_id: string;
  };
  getSuccess: {
    status: "pending" | "provisioning" | "active";
  };
  getStatus: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  getOwnEntitlements: {
    tier: string;
    features: Record<string, boolean | number | "unlimited" | Array<string>>;
    meters: Record<string, {
      used: number;
      /** Null is unlimited. */
      limit: number | null;
      /** Of the allowance. Holds take from it, and units paid in credits do not. */
      remaining: number | null;
      /** Null if the meter never resets, or its window has not opened. */
      reset_at: string | null;
      state: "ok" | "near" | "over";
    }>;
    /** Present if the catalog has credits. */
    credits?: {
      balance: number;
    };
    /** Present only while more seats are in use than are paid for. */
    seats_exceeded?: {
      used: number;
      seats: number;
      since: string;
      suspends_at: string | null;
    };
  };
  postSeats: {
    /** What is charged now. */
    amount_due: number;
    currency: string;
    /** What that is charged to. */
    payment_method?: {
      brand: string;
      last4: string | null;
    };
    /** Send this back, within 15 minutes, to apply exactly this quote. */
    proration_date: number;
    timing: "invoice_now" | "next_invoice" | "now" | "period_end";
    effective_at: string;
    /** What the subscription becomes. */
    terms: {
      plan: string;
      /** `month` or `year`, or with a count, as `3 month`. */
      interval: string;
      /** Null on a flat plan. */
      seats: number | null;
      addons?: Array<{
        key: string;
        name: string;
        quantity: number;
      }>;
    };
    /** Those that do not go with the new plan or interval. */
    dropped_addons?: Array<{
      key: string;
      name: string;
      quantity: number;
    }>;
    /** More seats that would cost less a period. */
    cheaper?: {
      seats: number;
      amount: number;
    };
    /** The lines that the change adds, now or to the next invoice. */
    lines: Array<{
      description: string;
      amount: number;
      /** The name of the plan or add-on. */
      plan: string | null;
      quantity: number | null;
      period_start: string;
      period_end: string;
    }>;
    discount: number;
    tax: number;
    /** The lines, less discount, plus tax. A negative total becomes credit. */
    total: number;
    /** Null if none is due, or unchanged. */
    next_invoice: {
      plan: string;
      /** `month` or `year`, or with a count, as `3 month`. */
      interval: string;
      /** Null on a flat plan. */
      seats: number | null;
      addons?: Array<{
        key: string;
        name: string;
        quantity: number;
      }>;
      amount: number;
      date: string;
    } | null;
  } | {
    status: "updated" | "scheduled" | "payment_required";
    payment_url?: string;
  };
  postUpgrade: {
    /** What is charged now. */
    amount_due: number;
    currency: string;
    /** What that is charged to. */
    payment_method?: {
      brand: string;
      last4: string | null;
    };
    /** Send this back, within 15 minutes, to apply exactly this quote. */
    proration_date: number;
    timing: "invoice_now" | "next_invoice" | "now" | "period_end";
    effective_at: string;
    /** What the subscription becomes. */
    terms: {
      plan: string;
      /** `month` or `year`, or with a count, as `3 month`. */
      interval: string;
      /** Null on a flat plan. */
      seats: number | null;
      addons?: Array<{
        key: string;
        name: string;
        quantity: number;
      }>;
    };
    /** Those that do not go with the new plan or interval. */
    dropped_addons?: Array<{
      key: string;
      name: string;
      quantity: number;
    }>;
    /** More seats that would cost less a period. */
    cheaper?: {
      seats: number;
      amount: number;
    };
    /** The lines that the change adds, now or to the next invoice. */
    lines: Array<{
      description: string;
      amount: number;
      /** The name of the plan or add-on. */
      plan: string | null;
      quantity: number | null;
      period_start: string;
      period_end: string;
    }>;
    discount: number;
    tax: number;
    /** The lines, less discount, plus tax. A negative total becomes credit. */
    total: number;
    /** Null if none is due, or unchanged. */
    next_invoice: {
      plan: string;
      /** `month` or `year`, or with a count, as `3 month`. */
      interval: string;
      /** Null on a flat plan. */
      seats: number | null;
      addons?: Array<{
        key: string;
        name: string;
        quantity: number;
      }>;
      amount: number;
      date: string;
    } | null;
  } | {
    status: "updated" | "scheduled" | "payment_required";
    payment_url?: string;
  };
  postAddons: {
    /** What is charged now. */
    amount_due: number;
    currency: string;
    /** What that is charged to. */
    payment_method?: {
      brand: string;
      last4: string | null;
    };
    /** Send this back, within 15 minutes, to apply exactly this quote. */
    proration_date: number;
    timing: "invoice_now" | "next_invoice" | "now" | "period_end";
    effective_at: string;
    /** What the subscription becomes. */
    terms: {
      plan: string;
      /** `month` or `year`, or with a count, as `3 month`. */
      interval: string;
      /** Null on a flat plan. */
      seats: number | null;
      addons?: Array<{
        key: string;
        name: string;
        quantity: number;
      }>;
    };
    /** Those that do not go with the new plan or interval. */
    dropped_addons?: Array<{
      key: string;
      name: string;
      quantity: number;
    }>;
    /** More seats that would cost less a period. */
    cheaper?: {
      seats: number;
      amount: number;
    };
    /** The lines that the change adds, now or to the next invoice. */
    lines: Array<{
      description: string;
      amount: number;
      /** The name of the plan or add-on. */
      plan: string | null;
      quantity: number | null;
      period_start: string;
      period_end: string;
    }>;
    discount: number;
    tax: number;
    /** The lines, less discount, plus tax. A negative total becomes credit. */
    total: number;
    /** Null if none is due, or unchanged. */
    next_invoice: {
      plan: string;
      /** `month` or `year`, or with a count, as `3 month`. */
      interval: string;
      /** Null on a flat plan. */
      seats: number | null;
      addons?: Array<{
        key: string;
        name: string;
        quantity: number;
      }>;
      amount: number;
      date: string;
    } | null;
  } | {
    status: "updated" | "scheduled" | "payment_required";
    payment_url?: string;
  };
  postCancel: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postResume: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postPause: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postUnpause: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postUndo: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postDiscard: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postDiscount: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  deleteDiscount: {
    /** The plan in force. */
    tier: string;
    limits: Record<string, {
      used: number;
      limit: number | null;
    }>;
    reset_at: string | null;
    /** Seats bought. Null without a subscription. */
    seats: number | null;
    seats_used: number;
    /** Stripe's status of the subscription, or `none`. */
    status: string;
    /** What that status amounts to now. */
    state: string;
    period_end: string | null;
    /** The lookup key, or Stripe's id of a price outside the catalog. */
    price_id: string | null;
    cancel_at: string | null;
    /** The next change, whoever planned it. */
    planned: {
      price_id: string;
      seats: number;
      effective_at: string;
    } | null;
    /** Quantities by add-on. */
    addons: Record<string, number>;
    /** All that is planned, in order. */
    steps: Array<{
      price_id: string;
      seats: number;
      effective_at: string;
      /** Quantities by add-on. */
      addons: Record<string, number>;
      by: "customer" | "staff";
    }>;
    /** Of every amount here. Null before the first purchase. */
    currency: string | null;
    /** Set during a trial. */
    trial_end: string | null;
    /** Its overage is as Stripe had it at the last sync. */
    next_invoice: {
      amount: number;
      date: string;
    } | null;
    /** When the plan stops if nothing else happens. */
    access_until: string | null;
    resumes_at: string | null;
    /** The dates that a pause may last until. */
    pause_dates: Array<string>;
    /** What is charged, which may be a bank account. */
    card: {
      brand: string;
      last4: string | null;
      exp_month: number | null;
      exp_year: number | null;
    } | null;
    discounts: Array<{
      name: string | null;
      percent_off: number | null;
      amount_off: number | null;
      duration: string;
      ends_at: string | null;
    }>;
    /** What comes off the next invoices. Negative is added to them. */
    credit: number | null;
    pending_payment: {
      reason: "overdue" | "change" | "processing";
      /** The oldest. Its own route gives a link to pay it. */
      invoice: string;
      /** Of all that are pending for this reason. */
      amount: number;
      /** The bank wants the customer's approval. */
      needs_action: boolean;
      /** When the change lapses, or grace ends. */
      expires_at: string | null;
    } | null;
  };
  postPortal: {
    portal_url: string;
  };
};

export type Events = {
  /** The plan in force has changed. */
  "plan.changed": {
    type: "plan.changed";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      from: string;
      to: string;
    };
  };
  /** A meter has reached its limit; once a window. */
  "limit.reached": {
    type: "limit.reached";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      meter: string;
      used: number;
      limit: number;
      reset_at: string | null;
    };
  };
  /** A payment has failed; once an invoice. */
  "payment.failed": {
    type: "payment.failed";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      invoice: string;
      amount: number;
      currency: string;
    };
  };
  /** More seats are in use than are paid for. */
  "seats.exceeded": {
    type: "seats.exceeded";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      used: number;
      seats: number;
      suspends_at: string | null;
    };
  };
  /** A subscription, or its trial, has begun. */
  "subscription.started": {
    type: "subscription.started";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      subscription: string;
      plan: string | null;
      price: string | null;
      seats: number;
      trial_end: string | null;
    };
  };
  /** A trial ends within three days. */
  "subscription.trial_ending": {
    type: "subscription.trial_ending";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      subscription: string;
      plan: string | null;
      trial_end: string;
    };
  };
  /** The seats that are paid for have changed. */
  "subscription.seats_changed": {
    type: "subscription.seats_changed";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      subscription: string;
      from: number;
      to: number;
    };
  };
  /** A subscription is set to end. */
  "subscription.cancellation_planned": {
    type: "subscription.cancellation_planned";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      subscription: string;
      at: string;
    };
  };
  /** It no longer is. */
  "subscription.cancellation_undone": {
    type: "subscription.cancellation_undone";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      subscription: string;
    };
  };
  /** A subscription has ended. */
  "subscription.ended": {
    type: "subscription.ended";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      subscription: string;
      plan: string | null;
    };
  };
  /** An invoice is paid, even one for nothing. */
  "invoice.paid": {
    type: "invoice.paid";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      invoice: string;
      amount: number;
      currency: string;
    };
  };
  /** Overage has reached 75% of the spend cap; once a month. */
  "spend_cap.near": {
    type: "spend_cap.near";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      cap: number;
      spent: number;
      currency: string;
      reset_at: string;
    };
  };
  /** The spend cap has no room for another unit; once a month. */
  "spend_cap.reached": {
    type: "spend_cap.reached";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      cap: number;
      spent: number;
      currency: string;
      reset_at: string;
    };
  };
  /** Few credits are left; once after each lot. */
  "credits.low": {
    type: "credits.low";
    timestamp: string;
    data: {
      tenant_id: string;
      member_id: string | null;
      balance: number;
    };
  };
};
