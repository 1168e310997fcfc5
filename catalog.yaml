# yaml-language-server: $schema=./catalog.schema.json
# What you sell. This one describes Hydra, a sample product.
product:
  name: Hydra
  color: "#4f46e5" # for pages, mail and PDFs; a logo goes beside it, as logo: ./logo.png

seller:
  name: Hydra (sample seller)
  address: [1 Example Street, Example City]
  email: billing@example.com

currency: usd
default_plan: free
plan_without_billing: enterprise # what everyone has when SUBSCRIPTION_MODE is disabled
seats: { min: 1, max: 500 }

policy:
  grace_days: 7 # how long a plan outlasts the first failed payment
  increases: invoice_now # or next_invoice
  reductions: period_end # or now, with credit

# The feature that each of these pages needs.
gates: { usage_report: usage_reporting, ledger: audit_logs }

windows:
  allowance: { type: rolling, days: 30 }

meters:
  fix: { name: Fixes, status_key: fixes, window: allowance }
  doc_run: { name: Doc runs, status_key: doc_runs, window: allowance }
  linear_cycle: { name: Linear cycles, status_key: linear_cycles, window: allowance }

features:
  custom_agent_rules: { name: Custom agent rules }
  unlimited_repos: { name: Unlimited repositories }
  jira_integration: { name: Jira integration }
  audit_logs: { name: Audit logs }
  usage_reporting: { name: Usage reporting }
  priority_fix_queue: { name: Priority fix queue }

# From the lowest to the highest. Amounts are per seat, in cents.
plans:
  free:
    name: Free
    description: Try Hydra on a real project.
    limits: { fix: 5, doc_run: 1, linear_cycle: 5 }

  team:
    name: Team
    description: For teams that ship every day.
    extends: free
    prices:
      team_monthly: { interval: month, amount: 2000 }
      team_annual: { interval: year, amount: 19200 }
    limits: { fix: unlimited, doc_run: unlimited, linear_cycle: unlimited }
    features:
      custom_agent_rules: true

  business:
    name: Business
    description: For companies that need oversight.
    extends: team
    prices:
      business_monthly: { interval: month, amount: 4000 }
      business_annual: { interval: year, amount: 38400 }
    features:
      unlimited_repos: true
      jira_integration: true
      audit_logs: true
      usage_reporting: true
      priority_fix_queue: true

  enterprise:
    name: Enterprise
    description: Your own terms, by contract.
    extends: business
    contact: mailto:sales@example.com
