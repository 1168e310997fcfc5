import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { SeatsDialog } from "@/components/billing/seats-dialog";
import { bindActions } from "@/components/bind-actions";
import { InvitationList } from "@/components/members/invitation-list";
import { InviteForm } from "@/components/members/invite-form";
import { MemberRow } from "@/components/members/member-row";
import { Empty } from "@/components/ui/empty";
import { Field } from "@/components/ui/field";
import { Filters } from "@/components/ui/filters";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { Panel } from "@/components/ui/panel";
import { folded } from "@/lib/base/fold";
import type { Paged } from "@/lib/base/paging";
import { paged, pageNumber } from "@/lib/base/paging";
import { may } from "@/lib/edges/auth/membership";
import { requireMember } from "@/lib/edges/auth/page-guards";
import type { TenantPageProps } from "@/lib/edges/http/page";
import { queryOf } from "@/lib/edges/http/page";
import { titled } from "@/lib/edges/pages/title";
import { catalog } from "@/lib/rules/catalog";
import { seatLimits } from "@/lib/rules/changes/seat-limits";
import { readOverview } from "@/lib/stores/access/overview";
import { listInvitations } from "@/lib/stores/accounts/invitation-list";
import { heirsOf, listMembers, ROLES } from "@/lib/stores/accounts/member-list";
import { confirmChange, previewChange } from "../billing/actions";
import * as memberActions from "./actions";

export const generateMetadata = titled("members");

const PAGE_SIZE = 25;
const SEARCH_FROM = 5;

export default async function Members(props: TenantPageProps): Promise<ReactNode> {
  const { tenant, account, role, memberId } = await requireMember((await props.params).slug);
  const query = await queryOf(props);
  const [page, wanted] = [pageNumber(query.page), folded(query.q?.trim() ?? "")];
  const t = await getTranslations("members");
  const [overview, members, invitations] = await Promise.all([
    readOverview(account),
    listMembers(tenant.id),
    listInvitations(tenant.id),
  ]);
  const { held: seats, buyable } = seatLimits(overview);
  const used = overview.seatsUsed;
  const manages = may({ role, account }, "manage_members");
  const roles = manages ? ROLES.filter((offered) => offered !== "owner" || role === "owner") : [];
  const actions = bindActions(tenant.slug, memberActions);
  const pageOf = <Person extends { email: string; name?: string | null }>(all: Person[]): Paged<Person> =>
    paged(
      all.filter(({ email, name }) => folded(`${email} ${name ?? ""}`).includes(wanted)).slice((page - 1) * PAGE_SIZE),
      PAGE_SIZE,
    );
  const [people, invited] = [pageOf(members), pageOf(manages ? invitations : [])];
  const quote = bindActions(tenant.slug, { previewChange, confirmChange });

  return (
    <>
      <PageHeader
        title={t("title")}
        description={t(seats < catalog().seats.max || buyable ? "seatsUsed" : "seatsTaken", { used, seats })}
      >
        {buyable && may({ role, account }, "manage_billing") && (
          <SeatsDialog
            seats={overview.subscription?.seats ?? seats}
            used={used}
            max={catalog().seats.max}
            actions={quote}
          />
        )}
      </PageHeader>
      {manages && <InviteForm roles={roles} invite={actions.inviteMembers} quote={quote} />}
      <Panel title={t("people")}>
        {(members.length + invitations.length > SEARCH_FROM || wanted) && (
          <Filters path="" submit={t("find")}>
            <Field label={t("search")} name="q" type="search" defaultValue={query.q} />
          </Filters>
        )}
        {people.rows.length === 0 && <Empty>{t(members.length === 0 ? "noPeople" : "noMatch")}</Empty>}
        <ul className="divide-y divide-line">
          {people.rows.map((member) => (
            <MemberRow
              key={member.id}
              member={member}
              self={member.id === memberId}
              onlyOwner={member.role === "owner" && heirsOf(member, members).length === 0}
              roles={roles}
              heirs={member.email === tenant.billingEmail ? heirsOf(member, members) : []}
              actions={actions}
              quote={quote}
            />
          ))}
        </ul>
      </Panel>
      {manages && <InvitationList invitations={invited.rows} revoke={actions.revoke} />}
      <Pager page={page} hasMore={people.hasMore || invited.hasMore} query={query} />
    </>
  );
}
