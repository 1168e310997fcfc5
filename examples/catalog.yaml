# yaml-language-server: $schema=../catalog.schema.json
# A sample product with a flat plan, a trial, metered overage and a second currency.
# Try it with: DATA_DIR=.data/catalog CATALOG_PATH=examples/catalog.yaml npm run demo
product:
  name: Pixelpress

currency: usd
default_plan: hobby
seats: { min: 1, max: 100 }

policy:
  max_pause_months: 3

windows:
  billing_month: { type: billing_period }
  month: { type: calendar_month }
  held: { type: none }

meters:
  render: { name: Renders, window: billing_month }
  api_call: { name: API calls, window: month, enforcement: soft }
  project: { name: Projects, window: held }

features:
  custom_fonts: { name: Custom fonts }
  bulk_export: { name: Bulk export, in_trial: false }
  max_upload_mb: { name: Upload size in MB, type: limit }
  formats: { name: Formats, type: list }

plans:
  hobby:
    name: Hobby
    description: For one person and one project.
    member_cap: 1
    limits: { render: 3, api_call: 100, project: 1 }
    features: { max_upload_mb: 5, formats: [PNG] }

  studio:
    name: Studio
    description: One price for a small team.
    extends: hobby
    pricing: flat
    member_cap: 5
    trial: { days: 14, card_required: false }
    prices:
      studio_monthly: { interval: month, amount: { usd: 2900, jpy: 4500 } }
    limits: { render: 100, project: 10 }
    features: { custom_fonts: true, bulk_export: true, max_upload_mb: 50 }

  agency:
    name: Agency
    description: By the seat, and renders never stop.
    extends: studio
    prices:
      agency_monthly: { interval: month, amount: { usd: 1500, jpy: 2300 } }
      agency_annual: { interval: year, amount: { usd: 15000, jpy: 23000 } }
    limits: { render: 500, api_call: 100000, project: unlimited }
    overage:
      render: { usd: 2.5, jpy: 4 } # 2.5 cents or 4 yen for each render after the 500th
    features: { max_upload_mb: unlimited, formats: [PNG, SVG, PDF] }
