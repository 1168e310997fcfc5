# yaml-language-server: $schema=../catalog.schema.json
# A sample product that sells usage: an allowance, then prepaid credits, then overage up to a cap.
# Try it with: DATA_DIR=.data/credits CATALOG_PATH=examples/credits.yaml npm run demo
product:
  name: Voxwell

currency: usd
default_plan: free

policy:
  spend_cap: 5000 # $50 of overage a month, until a customer sets its own

windows:
  billing_month: { type: billing_period }

meters:
  transcript: { name: Transcripts, window: billing_month }
  dub: { name: Dubs, window: billing_month }

credits:
  rates: { transcript: 2, dub: 5 }
  packs:
    small: { credits: 100, amount: 300 }
    large: { credits: 1000, amount: 2500, expires_days: 365 }

plans:
  free:
    name: Free
    member_cap: 3
    limits: { transcript: 3, dub: 0 }

  creator:
    name: Creator
    pricing: flat
    prices:
      creator_monthly: { interval: month, amount: 1900 }
      creator_annual: { interval: year, amount: 19000 }
    limits: { transcript: 20, dub: 5 }
    overage: { transcript: 10, dub: 25 }

  network:
    name: Network
    pricing: flat
    prices:
      network_monthly: { interval: month, amount: 9900 }
    limits: { transcript: 200, dub: 50 }
    overage: { transcript: 8, dub: 20 }
