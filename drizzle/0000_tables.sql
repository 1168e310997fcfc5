CREATE TABLE "billing_accounts" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"tenant_id" text NOT NULL,
	"member_id" uuid,
	"announced_tier" text,
	"review_at" timestamp (3) with time zone,
	"grace_until" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "billing_accounts_tenantId_memberId_unique" UNIQUE NULLS NOT DISTINCT("tenant_id","member_id")
);
--> statement-breakpoint
ALTER TABLE "billing_accounts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "checkouts" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"price_key" text NOT NULL,
	"seats" integer NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "checkouts_mode_id_pk" PRIMARY KEY("mode","id")
);
--> statement-breakpoint
ALTER TABLE "checkouts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "grants" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"kind" text NOT NULL,
	"key" text NOT NULL,
	"terms" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"reason" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"ends_at" timestamp (3) with time zone,
	"revoked_at" timestamp (3) with time zone
);
--> statement-breakpoint
ALTER TABLE "grants" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "api_keys" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"name" text NOT NULL,
	"hash" text NOT NULL,
	"hint" text NOT NULL,
	"scopes" text[] NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"revoked_at" timestamp (3) with time zone,
	CONSTRAINT "api_keys_hash_unique" UNIQUE("hash")
);
--> statement-breakpoint
CREATE TABLE "identities" (
	"user_id" uuid NOT NULL,
	"type" text NOT NULL,
	"provider" text NOT NULL,
	"provider_account_id" text NOT NULL,
	"refresh_token" text,
	"access_token" text,
	"expires_at" integer,
	"token_type" text,
	"scope" text,
	"id_token" text,
	"session_state" text,
	CONSTRAINT "identities_provider_provider_account_id_pk" PRIMARY KEY("provider","provider_account_id")
);
--> statement-breakpoint
CREATE TABLE "sessions" (
	"session_token" text PRIMARY KEY NOT NULL,
	"user_id" uuid NOT NULL,
	"expires" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "users" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"name" text,
	"email" text NOT NULL,
	"email_verified" timestamp (3) with time zone,
	"image" text,
	"last_tenant_id" text,
	CONSTRAINT "users_email_unique" UNIQUE("email")
);
--> statement-breakpoint
ALTER TABLE "users" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "verification_tokens" (
	"identifier" text NOT NULL,
	"token" text NOT NULL,
	"expires" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "verification_tokens_identifier_token_pk" PRIMARY KEY("identifier","token")
);
--> statement-breakpoint
CREATE TABLE "stripe_events" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"type" text NOT NULL,
	"subject" text,
	"payload" text,
	"status" text NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"last_error" text,
	"received_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"settled_at" timestamp (3) with time zone,
	CONSTRAINT "stripe_events_mode_id_pk" PRIMARY KEY("mode","id")
);
--> statement-breakpoint
CREATE TABLE "guest_passes" (
	"hash" text PRIMARY KEY NOT NULL,
	"stage" text NOT NULL,
	"tenant_id" text NOT NULL,
	"user_id" uuid NOT NULL,
	"role" text,
	"page" text NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "guest_passes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "ledger" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "ledger_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"tenant_id" text,
	"account_id" uuid,
	"type" text NOT NULL,
	"data" jsonb NOT NULL,
	"actor_type" text NOT NULL,
	"actor_id" text,
	"reason" text,
	"operation_id" uuid NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "ledger" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "mails" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"cause" text NOT NULL,
	"type" text NOT NULL,
	"tenant_id" text,
	"account_id" uuid,
	"about" jsonb NOT NULL,
	"status" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "mails_cause_unique" UNIQUE("cause")
);
--> statement-breakpoint
ALTER TABLE "mails" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "meter_reports" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"mode" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"meter" text NOT NULL,
	"quantity" bigint NOT NULL,
	"occurred_at" timestamp (3) with time zone NOT NULL,
	"status" text DEFAULT 'pending' NOT NULL,
	"batch_id" uuid,
	"batch_at" timestamp (3) with time zone,
	"batched_at" timestamp (3) with time zone,
	"error" text
);
--> statement-breakpoint
ALTER TABLE "meter_reports" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "customers" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"currency" text,
	"balance" bigint DEFAULT 0 NOT NULL,
	"payment_method" jsonb,
	"lost_at" timestamp (3) with time zone,
	"synced_at" timestamp (3) with time zone,
	CONSTRAINT "customers_mode_id_pk" PRIMARY KEY("mode","id")
);
--> statement-breakpoint
ALTER TABLE "customers" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "invoices" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"customer_id" text NOT NULL,
	"subscription_id" text,
	"number" text,
	"status" text NOT NULL,
	"reason" text,
	"currency" text NOT NULL,
	"total" bigint NOT NULL,
	"amount_due" bigint NOT NULL,
	"amount_paid" bigint NOT NULL,
	"amount_refunded" bigint NOT NULL,
	"dispute_id" text,
	"dispute_status" text,
	"needs_action" boolean NOT NULL,
	"processing" boolean NOT NULL,
	"finalization_error" text,
	"seller" jsonb,
	"attempts" integer NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"finalized_at" timestamp (3) with time zone,
	"due_at" timestamp (3) with time zone,
	"paid_at" timestamp (3) with time zone,
	"next_attempt_at" timestamp (3) with time zone,
	"covers_until" timestamp (3) with time zone,
	CONSTRAINT "invoices_mode_id_pk" PRIMARY KEY("mode","id")
);
--> statement-breakpoint
ALTER TABLE "invoices" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "subscriptions" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"current" boolean NOT NULL,
	"status" text NOT NULL,
	"plan" text,
	"price_key" text,
	"price_id" text NOT NULL,
	"item_id" text NOT NULL,
	"seats" integer NOT NULL,
	"interval" text NOT NULL,
	"unit_amount" bigint,
	"currency" text NOT NULL,
	"items" jsonb NOT NULL,
	"unknown_price_ids" text[] NOT NULL,
	"stripe_features" text[] NOT NULL,
	"collection_method" text NOT NULL,
	"started_at" timestamp (3) with time zone NOT NULL,
	"anchor" timestamp (3) with time zone NOT NULL,
	"period_start" timestamp (3) with time zone NOT NULL,
	"period_end" timestamp (3) with time zone NOT NULL,
	"trial_end" timestamp (3) with time zone,
	"cancel_at" timestamp (3) with time zone,
	"ended_at" timestamp (3) with time zone,
	"past_due_since" timestamp (3) with time zone,
	"paid_through" timestamp (3) with time zone,
	"first_payment" text,
	"collection_paused" boolean NOT NULL,
	"resumes_at" timestamp (3) with time zone,
	"schedule_id" text,
	"planned" jsonb,
	"pending" jsonb,
	"latest_invoice_id" text,
	"discounts" jsonb NOT NULL,
	"payment_method" jsonb,
	"next_amount" bigint,
	"yearly_amount" bigint NOT NULL,
	CONSTRAINT "subscriptions_mode_id_pk" PRIMARY KEY("mode","id")
);
--> statement-breakpoint
ALTER TABLE "subscriptions" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "webhook_deliveries" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"endpoint_id" uuid NOT NULL,
	"tenant_id" text NOT NULL,
	"cause" text NOT NULL,
	"type" text NOT NULL,
	"body" text NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"last_error" text,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"delivered_at" timestamp (3) with time zone,
	CONSTRAINT "webhook_deliveries_endpointId_cause_unique" UNIQUE("endpoint_id","cause")
);
--> statement-breakpoint
ALTER TABLE "webhook_deliveries" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "webhook_endpoints" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"url" text NOT NULL,
	"secret" text NOT NULL,
	"types" text[] NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "prices" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"key" text NOT NULL,
	"product_id" text,
	"offered" boolean NOT NULL,
	"amounts" jsonb NOT NULL,
	"tenant_id" text,
	CONSTRAINT "prices_mode_id_tenantId_unique" UNIQUE NULLS NOT DISTINCT("mode","id","tenant_id")
);
--> statement-breakpoint
ALTER TABLE "prices" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "products" (
	"mode" text NOT NULL,
	"id" text NOT NULL,
	"place" integer NOT NULL,
	"name" text NOT NULL,
	"description" text,
	"features" text[] NOT NULL,
	"plan" jsonb,
	CONSTRAINT "products_mode_id_pk" PRIMARY KEY("mode","id")
);
--> statement-breakpoint
CREATE TABLE "quotes" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"mode" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"proration_date" bigint NOT NULL,
	"request" text NOT NULL,
	"basis" text NOT NULL,
	"change" jsonb NOT NULL,
	"shown" jsonb NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"confirmed_at" timestamp (3) with time zone,
	"outcome" text,
	"invoice_id" text,
	CONSTRAINT "quotes_accountId_mode_prorationDate_unique" UNIQUE("account_id","mode","proration_date")
);
--> statement-breakpoint
ALTER TABLE "quotes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "revenue_changes" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "revenue_changes_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"mode" text NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"currency" text NOT NULL,
	"before" bigint NOT NULL,
	"after" bigint NOT NULL,
	"month" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "revenue_changes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "alerts" (
	"key" text PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"tenant_id" text,
	"data" jsonb NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "alerts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "demo_outbox" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"recipient" text NOT NULL,
	"subject" text NOT NULL,
	"text" text NOT NULL,
	"html" text NOT NULL,
	"attachments" text[] NOT NULL,
	"sent_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "installation" (
	"only" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"id" uuid DEFAULT gen_random_uuid() NOT NULL,
	"catalog_version" text DEFAULT '' NOT NULL,
	"sandbox_offset_seconds" double precision DEFAULT 0 NOT NULL
);
--> statement-breakpoint
CREATE TABLE "rate_limits" (
	"key" text PRIMARY KEY NOT NULL,
	"count" integer NOT NULL,
	"ends_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "reconciliations" (
	"mode" text PRIMARY KEY NOT NULL,
	"through" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "invitations" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"tenant_id" text NOT NULL,
	"email" text NOT NULL,
	"role" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "invitations" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "members" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"tenant_id" text NOT NULL,
	"user_id" uuid NOT NULL,
	"role" text NOT NULL,
	"status" text DEFAULT 'active' NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "members_tenantId_userId_unique" UNIQUE("tenant_id","user_id")
);
--> statement-breakpoint
ALTER TABLE "members" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "tenants" (
	"id" text PRIMARY KEY NOT NULL,
	"slug" text NOT NULL,
	"name" text NOT NULL,
	"domain" text,
	"billing_email" text,
	"locale" text,
	"time_zone" text DEFAULT 'UTC' NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "tenants_slug_unique" UNIQUE("slug"),
	CONSTRAINT "tenants_domain_unique" UNIQUE("domain")
);
--> statement-breakpoint
ALTER TABLE "tenants" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "usage_counters" (
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"meter" text NOT NULL,
	"window_start" timestamp (3) with time zone NOT NULL,
	"used" bigint NOT NULL,
	CONSTRAINT "usage_counters_account_id_meter_pk" PRIMARY KEY("account_id","meter")
);
--> statement-breakpoint
ALTER TABLE "usage_counters" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "usage_days" (
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"day" date NOT NULL,
	"meter" text NOT NULL,
	"quantity" bigint NOT NULL,
	CONSTRAINT "usage_days_account_id_day_meter_pk" PRIMARY KEY("account_id","day","meter")
);
--> statement-breakpoint
ALTER TABLE "usage_days" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "usage_records" (
	"id" uuid PRIMARY KEY NOT NULL,
	"tenant_id" text NOT NULL,
	"account_id" uuid NOT NULL,
	"meter" text NOT NULL,
	"quantity" bigint NOT NULL,
	"billed" bigint DEFAULT 0 NOT NULL,
	"idempotency_key" text,
	"window_start" timestamp (3) with time zone NOT NULL,
	"used_after" bigint NOT NULL,
	"limit_then" bigint,
	"reset_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone NOT NULL,
	"refunded_at" timestamp (3) with time zone
);
--> statement-breakpoint
ALTER TABLE "usage_records" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "billing_accounts" ADD CONSTRAINT "billing_accounts_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "checkouts" ADD CONSTRAINT "checkouts_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "checkouts" ADD CONSTRAINT "checkouts_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "grants" ADD CONSTRAINT "grants_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "grants" ADD CONSTRAINT "grants_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "identities" ADD CONSTRAINT "identities_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "sessions" ADD CONSTRAINT "sessions_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "guest_passes" ADD CONSTRAINT "guest_passes_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "guest_passes" ADD CONSTRAINT "guest_passes_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "meter_reports" ADD CONSTRAINT "meter_reports_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "customers" ADD CONSTRAINT "customers_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "customers" ADD CONSTRAINT "customers_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invoices" ADD CONSTRAINT "invoices_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invoices" ADD CONSTRAINT "invoices_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "subscriptions" ADD CONSTRAINT "subscriptions_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "subscriptions" ADD CONSTRAINT "subscriptions_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_endpoint_id_webhook_endpoints_id_fk" FOREIGN KEY ("endpoint_id") REFERENCES "public"."webhook_endpoints"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "prices" ADD CONSTRAINT "prices_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "quotes" ADD CONSTRAINT "quotes_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "quotes" ADD CONSTRAINT "quotes_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "members" ADD CONSTRAINT "members_tenant_id_tenants_id_fk" FOREIGN KEY ("tenant_id") REFERENCES "public"."tenants"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "members" ADD CONSTRAINT "members_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "usage_counters" ADD CONSTRAINT "usage_counters_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "usage_days" ADD CONSTRAINT "usage_days_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "usage_records" ADD CONSTRAINT "usage_records_account_id_billing_accounts_id_fk" FOREIGN KEY ("account_id") REFERENCES "public"."billing_accounts"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "billing_accounts_review_at_index" ON "billing_accounts" USING btree ("review_at") WHERE review_at is not null;--> statement-breakpoint
CREATE INDEX "checkouts_account_id_index" ON "checkouts" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "grants_account_id_index" ON "grants" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "sessions_user_id_index" ON "sessions" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "stripe_events_unsettled" ON "stripe_events" USING btree ("subject") WHERE status in ('pending', 'dead');--> statement-breakpoint
CREATE INDEX "stripe_events_received_at_index" ON "stripe_events" USING btree ("received_at");--> statement-breakpoint
CREATE INDEX "ledger_tenant_id_id_index" ON "ledger" USING btree ("tenant_id","id");--> statement-breakpoint
CREATE INDEX "ledger_failed_payments" ON "ledger" USING btree ("created_at") WHERE type = 'invoice.payment_failed';--> statement-breakpoint
CREATE INDEX "mails_account_id_created_at_index" ON "mails" USING btree ("account_id","created_at");--> statement-breakpoint
CREATE INDEX "mails_queued" ON "mails" USING btree ("created_at") WHERE status = 'queued';--> statement-breakpoint
CREATE INDEX "meter_reports_unsettled" ON "meter_reports" USING btree ("status","account_id") WHERE status <> 'reported';--> statement-breakpoint
CREATE INDEX "meter_reports_batch_id_index" ON "meter_reports" USING btree ("batch_id");--> statement-breakpoint
CREATE INDEX "meter_reports_account_id_occurred_at_index" ON "meter_reports" USING btree ("account_id","occurred_at");--> statement-breakpoint
CREATE UNIQUE INDEX "customers_one_in_use" ON "customers" USING btree ("account_id","mode") WHERE lost_at is null;--> statement-breakpoint
CREATE INDEX "customers_account_id_index" ON "customers" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "invoices_account_id_created_at_index" ON "invoices" USING btree ("account_id","created_at");--> statement-breakpoint
CREATE UNIQUE INDEX "subscriptions_one_current" ON "subscriptions" USING btree ("account_id","mode") WHERE current;--> statement-breakpoint
CREATE INDEX "subscriptions_account_id_index" ON "subscriptions" USING btree ("account_id");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_created_at_index" ON "webhook_deliveries" USING btree ("created_at");--> statement-breakpoint
CREATE INDEX "revenue_changes_account_id_index" ON "revenue_changes" USING btree ("account_id");--> statement-breakpoint
CREATE UNIQUE INDEX "invitations_tenant_id_email_index" ON "invitations" USING btree ("tenant_id","email");--> statement-breakpoint
CREATE INDEX "invitations_email_index" ON "invitations" USING btree ("email");--> statement-breakpoint
CREATE INDEX "members_user_id_index" ON "members" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "tenants_created_at_id_index" ON "tenants" USING btree ("created_at","id");--> statement-breakpoint
CREATE INDEX "tenants_name_id_index" ON "tenants" USING btree ("name","id");--> statement-breakpoint
CREATE UNIQUE INDEX "usage_records_account_id_idempotency_key_index" ON "usage_records" USING btree ("account_id","idempotency_key") WHERE idempotency_key is not null;--> statement-breakpoint
CREATE INDEX "usage_records_account_id_created_at_index" ON "usage_records" USING btree ("account_id","created_at");--> statement-breakpoint
CREATE INDEX "usage_records_created_at_index" ON "usage_records" USING brin ("created_at");--> statement-breakpoint
CREATE POLICY "own_tenant" ON "billing_accounts" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "checkouts" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "grants" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "users" AS PERMISSIVE FOR ALL TO public USING (exists (select from members where members.user_id = users.id));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "guest_passes" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "ledger" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "mails" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "meter_reports" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "customers" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "invoices" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "subscriptions" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "webhook_deliveries" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "prices" AS PERMISSIVE FOR ALL TO public USING (tenant_id is null or tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "quotes" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "revenue_changes" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "alerts" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "invitations" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "members" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "tenants" AS PERMISSIVE FOR ALL TO public USING (id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "usage_counters" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "usage_days" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));--> statement-breakpoint
CREATE POLICY "own_tenant" ON "usage_records" AS PERMISSIVE FOR ALL TO public USING (tenant_id = current_setting('tollgate.tenant', true));