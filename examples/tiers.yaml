# yaml-language-server: $schema=../catalog.schema.json
# A sample product with a base fee, tiers, a quarterly price, an allowance by the seat and add-ons.
# Try it with: DATA_DIR=.data/tiers CATALOG_PATH=examples/tiers.yaml npm run demo
product:
  name: Pixelpress

currency: usd
default_plan: hobby

windows:
  billing_month: { type: billing_period }

meters:
  render: { name: Renders, window: billing_month }

features:
  sso: { name: Single sign-on }
  domains: { name: Domains, type: limit }

plans:
  hobby:
    name: Hobby
    description: For one person.
    member_cap: 1
    limits: { render: 3 }

  pro:
    name: Pro
    description: For a team.
    prices:
      pro_monthly: # $99 for up to five seats, and $15 for each further one
        { interval: month, base: { usd: 9900, jpy: 15000 }, included_seats: 5, amount: { usd: 1500, jpy: 2300 } }
      pro_quarterly: { interval: month, interval_count: 3, amount: 5700 }
      pro_annual: { interval: year, tiers_mode: volume, tiers: [{ up_to: 10, amount: 19200 }, { amount: 16000 }] }
    limits: { render: { per_seat: 100 } }
    features: { domains: 1 }

  scale:
    name: Scale
    description: For a company, and renders never stop.
    extends: pro
    prices:
      scale_monthly: { interval: month, tiers_mode: graduated, tiers: [{ up_to: 10, amount: 4000 }, { amount: 3000 }] }
    limits: { render: { per_seat: 200 } }
    overage: { render: 10 }
    features: { sso: true, domains: 5 }

addons:
  renders:
    name: More renders
    max: 10
    prices:
      renders_monthly: { interval: month, amount: { usd: 700, jpy: 1100 } }
      renders_annual: { interval: year, amount: 7000 }
    limits: { render: 50 }
  sso:
    name: Single sign-on
    plans: [pro]
    prices:
      sso_monthly: { interval: month, amount: 5000 }
    features: { sso: true, domains: 2 }
