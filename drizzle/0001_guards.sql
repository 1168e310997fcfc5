-- Roles belong to the whole server, so another database may have made this one already.
DO $$
BEGIN
  IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'tollgate_tenant') THEN
    CREATE ROLE tollgate_tenant NOLOGIN;
  END IF;
EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
END $$;
--> statement-breakpoint
DO $$
BEGIN
  SET LOCAL ROLE tollgate_tenant;
  RESET ROLE;
EXCEPTION WHEN insufficient_privilege THEN
  GRANT tollgate_tenant TO CURRENT_USER;
END $$;
--> statement-breakpoint
GRANT USAGE ON SCHEMA public TO tollgate_tenant;
--> statement-breakpoint
GRANT SELECT, INSERT, UPDATE, DELETE ON
  tenants, members, invitations, billing_accounts, checkouts, quotes, grants,
  customers, subscriptions, invoices, usage_counters, usage_records, usage_days, meter_reports
TO tollgate_tenant;
--> statement-breakpoint
GRANT SELECT, INSERT ON ledger, alerts, mails, revenue_changes TO tollgate_tenant;
--> statement-breakpoint
GRANT SELECT ON users, prices, products, installation TO tollgate_tenant;
--> statement-breakpoint
CREATE FUNCTION refuse_ledger_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'The ledger is append-only.' USING ERRCODE = 'restrict_violation';
END $$;
--> statement-breakpoint
CREATE TRIGGER ledger_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger
FOR EACH STATEMENT EXECUTE FUNCTION refuse_ledger_change();
--> statement-breakpoint
INSERT INTO installation DEFAULT VALUES;
